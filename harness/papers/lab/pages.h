/* The two pages of `gclab reproduce`, each as Markdown and as HTML. They take the exhibits. */
#pragma once

#include "harness/papers/lab/findings.h"
#include "harness/report/document/page.h"

#define RESULTS_PAGE "index.html", "RESULTS.md"
#define CLAIMS_PAGE "claims.html", "CLAIMS.md"

/* Each table and figure in its paper's shape. */
bool write_results(lab *self, const char *folder, problem *why);

/* Every claim, with its rule, its explanation and the commands behind it. */
bool write_claims(lab *self, const char *folder, problem *why);

/* Writes a page under the names of one of those two, and frees it. */
static inline bool write_page(page *p, const char *folder, const char *html_name,
                              const char *markdown_name, problem *why) {
    page_name_html(p, html_name);
    bool written = page_write(p, folder, markdown_name, why);
    page_free(p);
    return written;
}
