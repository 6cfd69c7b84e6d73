/* A document of headings, text, tables and plots, written as one self-contained HTML page and,
 * if wanted, as Markdown. Beside it go tables/NAME.{md,csv,tex} and plots/NAME.{svg,pdf,dat,gp}.
 * All text is plain: nothing in it is taken as markup. */
#pragma once

#include "harness/report/document/plot.h"
#include "harness/report/document/table.h"

typedef struct page page;

page *page_new(const char *title);
void page_free(page *p);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(page, page_free)

/* Sections are listed in the page's table of contents. */
void page_section(page *p, const char *format, ...) PRINTF_LIKE(2);
void page_subsection(page *p, const char *format, ...) PRINTF_LIKE(2);
void page_paragraph(page *p, const char *format, ...) PRINTF_LIKE(2);
void page_finding(page *p, const char *format, ...) PRINTF_LIKE(2); /* it stands out */
void page_code(page *p, const char *text);
void page_link(page *p, const char *relative_path, const char *text);

/* Each ends the latest paragraph: with a command, or with a link to another page, which each format
 * finds under its own name. */
void page_add_command(page *p, const char *command);
void page_add_link(page *p, const char *html_name, const char *markdown_name, const char *text);

/* For a second page in one folder. */
void page_name_html(page *p, const char *name);

/* Also write a LaTeX document: `method`, the main table and every plot, each with its caption. */
void page_name_latex(page *p, const char *name, const char *method);

/* The page takes the table or plot, and frees it. `name` is made into a safe, unique file name;
 * a plot with a NULL name is named for its title. Its caption may be empty. */
void page_table(page *p, const char *name, table *t);
void page_plot(page *p, const char *name, plot *figure, const char *caption);

/* A table that the LaTeX document has too, under this caption. */
void page_main_table(page *p, const char *name, table *t, const char *caption);

/* Puts the latest plot among the first in the LaTeX document. */
void page_feature(page *p);

/* Saves the table's files and links to them, but does not show it. */
void page_table_files(page *p, const char *name, table *t, const char *description);

/* What follows, up to page_end or the next of these or the next section, starts folded under its
 * title, or is a card that stands beside other cards if there is room. */
void page_fold(page *p, const char *format, ...) PRINTF_LIKE(2);
void page_card(page *p, const char *title);
void page_end(page *p);

/* From here on, each section folds its plots once it shows this many. */
void page_limit_open_plots(page *p, size_t most);

/* While this is on, plots are drawn and linked to, but take no room on the page. */
void page_link_plots(page *p, bool is_on);

/* Writes `folder`/index.html, and the Markdown file too unless `markdown_name` is NULL. Without
 * gnuplot, all but the pictures is written, with a note. */
bool page_write(page *p, const char *folder, const char *markdown_name, problem *why);
