/* Filling a page. */
#include <ctype.h>

#include "harness/report/document/escape.h"
#include "harness/report/document/page_data.h"
#include "harness/report/document/plot_data.h"

enum {
    STEM_LIMIT = 80
};

page *page_new(const char *title) {
    page *p = must_alloc(1, sizeof *p);
    p->title = printable(title);
    p->html_name = "index.html";
    p->most_open_plots = SIZE_MAX;
    return p;
}

void page_free(page *p) {
    for (size_t i = 0; i < p->blocks.count; i++) {
        page_block *block = &p->blocks.items[i];
        if (block->svg)
            g_string_free(block->svg, true);
        if (block->grid)
            table_free(block->grid);
        if (block->figure)
            plot_free(block->figure);
    }
    free(p->blocks.items);
    free(p);
}

void page_end(page *p) {
    if (p->box == BOX_NONE)
        return;
    page_block *last = &p->blocks.items[p->blocks.count - 1];
    if (last->kind == BLOCK_FOLD || last->kind == BLOCK_CARD) { /* nothing was put in it */
        p->blocks.count--;
    } else {
        LIST_PUSH(p->blocks, (page_block){.kind = BLOCK_END});
    }
    p->box = BOX_NONE;
}

static page_block *add_block(page *p, block_kind kind) {
    bool is_box = kind == BLOCK_FOLD || kind == BLOCK_CARD;
    if (is_box || kind == BLOCK_SECTION || (p->box == BOX_OF_PLOTS && kind != BLOCK_PLOT))
        page_end(p);
    if (is_box)
        p->box = BOX_ASKED_FOR;
    if (kind == BLOCK_SECTION)
        p->open_plots = 0;
    LIST_PUSH(p->blocks, (page_block){.kind = kind});
    return &p->blocks.items[p->blocks.count - 1];
}

void page_fold(page *p, const char *format, ...) {
    add_block(p, BLOCK_FOLD)->words = printable(FORMATTED(format));
}

void page_card(page *p, const char *title) {
    add_block(p, BLOCK_CARD)->words = printable(title);
}

void page_limit_open_plots(page *p, size_t most) {
    p->most_open_plots = most;
}

void page_section(page *p, const char *format, ...) {
    add_block(p, BLOCK_SECTION)->words = printable(FORMATTED(format));
}

void page_subsection(page *p, const char *format, ...) {
    add_block(p, BLOCK_SUBSECTION)->words = printable(FORMATTED(format));
}

void page_paragraph(page *p, const char *format, ...) {
    add_block(p, BLOCK_PARAGRAPH)->words = printable(FORMATTED(format));
}

void page_finding(page *p, const char *format, ...) {
    add_block(p, BLOCK_FINDING)->words = printable(FORMATTED(format));
}

void page_code(page *p, const char *text) {
    add_block(p, BLOCK_CODE)->words = printable(text);
}

void page_link(page *p, const char *relative_path, const char *text) {
    page_block *block = add_block(p, BLOCK_LINK);
    block->name = g_intern_string(relative_path);
    block->words = printable(text);
}

void page_add_command(page *p, const char *command) {
    p->blocks.items[p->blocks.count - 1].ending.words = printable(command);
}

void page_add_link(page *p, const char *html_name, const char *markdown_name, const char *text) {
    p->blocks.items[p->blocks.count - 1].ending = (paragraph_ending){
        printable(text), g_intern_string(html_name), g_intern_string(markdown_name)};
}

void page_name_html(page *p, const char *name) {
    p->html_name = g_intern_string(name);
}

/* Plots and tables have a folder each. */
static bool name_is_taken(const page *p, block_kind kind, const char *name) {
    for (size_t i = 0; i < p->blocks.count; i++) {
        const page_block *block = &p->blocks.items[i];
        if ((kind == BLOCK_PLOT ? block->figure != NULL : block->grid != NULL) &&
            g_str_equal(block->name, name))
            return true;
    }
    return false;
}

/* Lower-case letters and digits, joined by hyphens: safe in a script, a link and a shell. */
static const char *file_stem(const page *p, block_kind kind, const char *name) {
    g_autoptr(GString) stem = g_string_new(NULL);
    for (const char *at = name; *at && stem->len < STEM_LIMIT; at++) {
        if (!isalnum((unsigned char)*at))
            continue;
        if (stem->len && !isalnum((unsigned char)at[-1]))
            g_string_append_c(stem, '-');
        g_string_append_c(stem, (char)tolower((unsigned char)*at));
    }
    if (stem->len == 0)
        g_string_append(stem, "untitled");
    size_t plain = stem->len;
    for (size_t n = 2; name_is_taken(p, kind, stem->str); n++) {
        stem->len = plain;
        g_string_append_printf(stem, "-%zu", n);
    }
    return g_intern_string(stem->str);
}

static page_block *add_table(page *p, block_kind kind, const char *name, table *t) {
    page_block *block = add_block(p, kind);
    block->name = file_stem(p, kind, name);
    block->grid = t;
    return block;
}

void page_table(page *p, const char *name, table *t) {
    add_table(p, BLOCK_TABLE, name, t);
}

void page_table_files(page *p, const char *name, table *t, const char *description) {
    add_table(p, BLOCK_TABLE_FILES, name, t)->words = printable(description);
}

void page_plot(page *p, const char *name, plot *figure, const char *caption) {
    if (p->box == BOX_NONE && p->open_plots++ >= p->most_open_plots) {
        page_fold(p, "More plots");
        p->box = BOX_OF_PLOTS;
    }
    page_block *block = add_block(p, BLOCK_PLOT);
    block->words = printable(caption);
    block->name = file_stem(p, BLOCK_PLOT, name ? name : figure->title);
    block->figure = figure;
}
