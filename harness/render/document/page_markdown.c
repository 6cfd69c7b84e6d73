/* A page as Markdown, which shows its plots from plots/. */
#include "harness/render/document/escape.h"
#include "harness/render/document/page_data.h"
#include "harness/render/document/plot_data.h"

static void put_line(const char *before, const char *words, FILE *out) {
    fputs(before, out);
    put_markdown(words, out);
    fputc('\n', out);
}

static void put_plot(const page_block *block, FILE *out) {
    if (block->svg.length) {
        fputs("![", out);
        put_markdown(block->figure->title, out);
        fprintf(out, "](plots/%s.svg)\n\n", block->name);
    }
    put_line("", block->words, out);
}

static void put_block(const page_block *block, FILE *out) {
    static const char *const leads[] = {
        [BLOCK_SECTION] = "## ", [BLOCK_SUBSECTION] = "### ", [BLOCK_FOLD] = "### ",
        [BLOCK_CARD] = "### ",   [BLOCK_PARAGRAPH] = "",      [BLOCK_FINDING] = "> "};
    switch (block->kind) {
    case BLOCK_CODE:
        fprintf(out, "    %s\n", block->words);
        break;
    case BLOCK_LINK:
        fputc('[', out);
        put_markdown(block->words, out);
        fputs("](", out);
        put_url(block->name, out);
        fputs(")\n", out);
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
