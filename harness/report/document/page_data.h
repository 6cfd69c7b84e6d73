/* What a page holds, for the files that write one. */
#pragma once

#include "harness/report/document/page.h"

typedef enum {
    BLOCK_SECTION,
    BLOCK_SUBSECTION,
    BLOCK_PARAGRAPH,
    BLOCK_FINDING,
    BLOCK_CODE,
    BLOCK_LINK,
    BLOCK_TABLE,
    BLOCK_TABLE_FILES,
    BLOCK_PLOT,
    BLOCK_FOLD,
    BLOCK_CARD,
    BLOCK_END /* of the fold or the card */
} block_kind;

/* What ends a paragraph: a command, or a link if it has targets. */
typedef struct {
    const char *words, *html_target, *markdown_target;
} paragraph_ending;

typedef struct {
    block_kind kind;
    const char *words; /* or a plot's caption */
    const char *name;  /* a link's target, or the stem of a table's or a plot's files */
    paragraph_ending ending;
    table *grid;
    plot *figure;
    GString *svg;        /* NULL if the plot was not drawn */
    const char *caption; /* of a main table */
    bool is_linked, is_featured;
} page_block;

typedef enum {
    BOX_NONE,
    BOX_ASKED_FOR,
    BOX_OF_PLOTS /* past the limit */
} box_kind;

struct page {
    const char *title, *html_name;
    const char *latex_name, *method; /* or NULL */
    LIST(page_block) blocks;
    GHashTable *files;                  /* the stems that are taken, each after its folder */
    box_kind box;                       /* the fold or card that is being filled */
    size_t open_plots, most_open_plots; /* in this section */
    bool links_plots;
    const char *undrawn; /* why some plots have no picture, or NULL */
};

void page_write_html(const page *p, FILE *out);
void page_write_latex(const page *p, FILE *out);
void page_write_markdown(const page *p, FILE *out);
