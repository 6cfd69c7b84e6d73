/* A page as Markdown, which shows its plots from plots/. */
#include "harness/report/document/escape.h"
#include "harness/report/document/page_data.h"
#include "harness/report/document/plot_data.h"

static void put_line(const char *before, const char *words, FILE *out) {
    fputs(before, out);
    put_markdown(words, out);
    fputc('\n', out);
}

static void put_link(const char *target, const char *words, FILE *out) {
    put_between("[", put_markdown, words, "]", out);
    put_between("(", put_url, target, ")", out);
}

/* A command holds no user's text, and so no backquote. */
static void put_paragraph(const page_block *block, FILE *out) {
    const paragraph_ending *ending = &block->ending;
    put_between("", put_markdown, block->words, ending->words ? " " : "", out);
    if (ending->markdown_target)
        put_link(ending->markdown_target, ending->words, out);
    else if (ending->words)
        fprintf(out, "`%s`", ending->words);
    fputs(ending->words ? ".\n" : "\n", out);
}

static void put_plot(const page_block *block, FILE *out) {
    if (block->svg) {
        put_between("![", put_markdown, block->figure->title, "]", out);
        fprintf(out, "(plots/%s.svg)\n", block->name);
    }
    if (*block->words)
        put_line(block->svg ? "\n" : "", block->words, out);
}

static void put_block(const page_block *block, FILE *out) {
    static const char *const leads[] = {[BLOCK_SECTION] = "## ",
                                        [BLOCK_SUBSECTION] = "### ",
                                        [BLOCK_FOLD] = "### ",
                                        [BLOCK_CARD] = "### ",
                                        [BLOCK_FINDING] = "> "};
    switch (block->kind) {
    case BLOCK_CODE:
        fprintf(out, "    %s\n", block->words);
        break;
    case BLOCK_LINK:
        put_link(block->name, block->words, out);
        fputc('\n', out);
        break;
    case BLOCK_PARAGRAPH:
        put_paragraph(block, out);
        break;
    case BLOCK_END:
        break;
    case BLOCK_TABLE:
    case BLOCK_TABLE_FILES:
        table_write(block->grid, TABLE_MARKDOWN, out);
        break;
    case BLOCK_PLOT:
        put_plot(block, out);
        break;
    default:
        put_line(leads[block->kind], block->words, out);
    }
}

void page_write_markdown(const page *p, FILE *out) {
    put_line("# ", p->title, out);
    if (p->undrawn)
        put_line("\n", p->undrawn, out);
    for (size_t i = 0; i < p->blocks.count; i++) {
        fputc('\n', out);
        put_block(&p->blocks.items[i], out);
    }
}
