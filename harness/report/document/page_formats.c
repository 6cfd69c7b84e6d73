/* A page as HTML that needs no other file and no network, and is whole without its script. And
 * as Markdown, which shows its plots from plots/. */
#include "harness/report/document/escape.h"
#include "harness/report/document/page_data.h"
#include "harness/report/document/plot_data.h"

/* Once the page is this long, further plots and tables are linked and not included. */
enum {
    PAGE_BUDGET = 8 * 1000 * 1000,
    TABLE_BUDGET = PAGE_BUDGET / 3,
    SHORT_TABLE = 40,
    MOST_TOPICS = 8
};

static bool has_room(FILE *out, size_t bytes) {
    return (size_t)ftell(out) + bytes < PAGE_BUDGET;
}

static void put_element(const char *tag, const char *attributes, const char *words, FILE *out) {
    fprintf(out, "<%s%s>", tag, attributes);
    put_html(words, out);
    fprintf(out, "</%s>\n", tag);
}

static void put_html_link(const char *target, const char *words, FILE *out) {
    put_between("<a href=\"", put_url, target, "\">", out);
    put_between("", put_html, words, "</a>", out);
}

static void put_html_paragraph(const page_block *block, FILE *out) {
    const paragraph_ending *ending = &block->ending;
    put_between("<p>", put_html, block->words, ending->words ? " " : "", out);
    if (ending->html_target)
        put_html_link(ending->html_target, ending->words, out);
    else if (ending->words)
        put_between("<code>", put_html, ending->words, "</code>", out);
    fputs(ending->words ? ".</p>\n" : "</p>\n", out);
}

static void put_file_link(const char *folder, const char *stem, const char *ending,
                          const char *words, FILE *out) {
    fprintf(out, " <a href=\"%s/%s.%s\">%s</a>", folder, stem, ending, words);
}

/* Makes the ids that a tag defines or uses peculiar to one picture. Tags hold no user's text. */
static void put_tag(const char *tag, const char *end, size_t number, FILE *out) {
    static const char *const leads[] = {" id='", " id=\"", "href='#", "url(#"};
    while (tag < end) {
        const char *next = end;
        for (size_t i = 0; i < G_N_ELEMENTS(leads); i++) {
            const char *found = memmem(tag, (size_t)(next - tag), leads[i], strlen(leads[i]));
            if (found)
                next = found + strlen(leads[i]);
        }
        fwrite(tag, 1, (size_t)(next - tag), out);
        if (next < end)
            fprintf(out, "p%zu", number);
        tag = next;
    }
}

/* gnuplot's titles, such as "gnuplot_plot_1", would show as tooltips. */
static void put_svg(const char *svg, size_t number, FILE *out) {
    for (const char *at = strstr(svg, "<svg"); *at;) {
        const char *end = strchrnul(at, '>'), *next = strchrnul(end, '<');
        if (!g_str_has_prefix(at, "<title>") && !g_str_has_prefix(at, "</title>")) {
            put_tag(at, end, number, out);
            fwrite(end, 1, (size_t)(next - end), out);
        }
        at = next;
    }
}

/* For the script that lets a reader pick among lines: each series' collector, on a line of its own.
 */
static void put_series_owners(const plot *figure, FILE *out) {
    if (figure->kind != PLOT_LINES && figure->kind != PLOT_CURVES)
        return;
    fputs(" data-collectors=\"", out);
    EACH(series, figure->series)
        put_between(series > figure->series.items ? "&#10;" : "", put_html,
                    series->collector ? series->collector : "", "", out);
    fputc('"', out);
}

static void put_html_plot(const page_block *block, size_t number, FILE *out) {
    fputs("<figure", out);
    put_series_owners(block->figure, out);
    fputs(">\n", out);
    if (block->svg && !block->is_linked && has_room(out, block->svg->len)) {
        put_between("<div class=\"scroll\" role=\"img\" aria-label=\"", put_html,
                    block->figure->title, "\">", out);
        put_svg(block->svg->str, number, out);
        fputs("</div>\n", out);
    } else {
        put_element("b", "", block->figure->title, out);
        fputs(block->svg ? "(linked, to keep this page small)\n" : "(not drawn)\n", out);
    }
    put_between("<figcaption>", put_html, block->words, " <span class=\"files\">", out);
    if (block->svg) {
        put_file_link("plots", block->name, "svg", "SVG", out);
        put_file_link("plots", block->name, "pdf", "PDF", out);
    }
    put_file_link("plots", block->name, "dat", "data", out);
    put_file_link("plots", block->name, "gp", "script", out);
    fputs("</span></figcaption>\n</figure>\n", out);
}

static void put_table_files(const page_block *block, FILE *out) {
    put_between("<p>", put_html, block->words ? block->words : "", "<span class=\"files\">", out);
    put_file_link("tables", block->name, "md", "Markdown", out);
    put_file_link("tables", block->name, "csv", "CSV", out);
    put_file_link("tables", block->name, "tex", "LaTeX", out);
    fputs("</span></p>\n", out);
}

static void put_table(const page_block *block, FILE *out) {
    g_autofree char *html = NULL;
    size_t length = 0, rows = table_row_count(block->grid);
    FILE *draft = open_memstream(&html, &length);
    if (draft) {
        table_write(block->grid, TABLE_HTML, draft);
        fclose(draft);
    }
    if (html && length < TABLE_BUDGET && has_room(out, length))
        fprintf(out, "<div%s>%s</div>\n", rows > SHORT_TABLE ? " class=\"long\"" : "", html);
    else
        fprintf(out, "<p>A table of %zu rows is linked, to keep this page small.</p>\n", rows);
    put_table_files(block, out);
}

/* A fold names its plots, by the topics in their titles, so that a reader can find one. */
static void put_fold(const page_block *fold, FILE *out) {
    g_autofree string_list topics = {0};
    for (const page_block *block = fold; block->kind != BLOCK_END; block++)
        if (block->figure && topics.count < MOST_TOPICS)
            add_once(&topics, text_before(block->figure->title, ":"));
    put_between("<details><summary>", put_html, fold->words, " <small>", out);
    put_between("", put_html, join_strings(&topics, " \u00b7 "), "</small></summary>\n", out);
}

static void put_end(const page_block *block, FILE *out) {
    while (block->kind != BLOCK_FOLD && block->kind != BLOCK_CARD)
        block--;
    fputs(block->kind == BLOCK_FOLD ? "</details>\n" : "</section>\n", out);
}

static void put_html_block(const page_block *block, size_t number, FILE *out) {
    switch (block->kind) {
    case BLOCK_SECTION:
        put_element("h2", format_string(" id=\"s%zu\"", number), block->words, out);
        break;
    case BLOCK_SUBSECTION:
        put_element("h3", "", block->words, out);
        break;
    case BLOCK_PARAGRAPH:
        put_html_paragraph(block, out);
        break;
    case BLOCK_FINDING:
        put_element("p", " class=\"finding\"", block->words, out);
        break;
    case BLOCK_CODE:
        put_element("pre", "", block->words, out);
        break;
    case BLOCK_LINK:
        fputs("<p>", out);
        put_html_link(block->name, block->words, out);
        fputs("</p>\n", out);
        break;
    case BLOCK_TABLE:
        if (block->caption)
            put_element("p", "", block->caption, out);
        put_table(block, out);
        break;
    case BLOCK_TABLE_FILES:
        put_table_files(block, out);
        break;
    case BLOCK_FOLD:
        put_fold(block, out);
        break;
    case BLOCK_CARD:
        put_between("<section class=\"card\"><h3>", put_html, block->words, "</h3>\n", out);
        break;
    case BLOCK_END:
        put_end(block, out);
        break;
    case BLOCK_PLOT:
        put_html_plot(block, number, out);
        break;
    }
}

void page_write_html(const page *p, FILE *out) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
          out);
    put_element("title", "", p->title, out);
    fprintf(out, "<style>\n%s</style>\n</head>\n<body>\n<main>\n", embedded_file("page.css"));
    put_element("h1", "", p->title, out);
    fputs("<nav>\n", out);
    for (size_t i = 0; i < p->blocks.count; i++)
        if (p->blocks.items[i].kind == BLOCK_SECTION)
            put_element("a", format_string(" href=\"#s%zu\"", i), p->blocks.items[i].words, out);
    fputs("</nav>\n", out);
    if (p->undrawn)
        put_element("p", " class=\"trouble\"", p->undrawn, out);
    for (size_t i = 0; i < p->blocks.count; i++)
        put_html_block(&p->blocks.items[i], i, out);
    fprintf(out, "</main>\n<script>\n%s</script>\n</body>\n</html>\n", embedded_file("page.js"));
}

static void put_markdown_line(const char *before, const char *words, FILE *out) {
    put_between(before, put_markdown, words, "\n", out);
}

static void put_markdown_link(const char *target, const char *words, FILE *out) {
    put_between("[", put_markdown, words, "]", out);
    put_between("(", put_url, target, ")", out);
}

/* A command holds no user's text, and so no backquote. */
static void put_markdown_paragraph(const page_block *block, FILE *out) {
    const paragraph_ending *ending = &block->ending;
    put_between("", put_markdown, block->words, ending->words ? " " : "", out);
    if (ending->markdown_target)
        put_markdown_link(ending->markdown_target, ending->words, out);
    else if (ending->words)
        fprintf(out, "`%s`", ending->words);
    fputs(ending->words ? ".\n" : "\n", out);
}

static void put_markdown_plot(const page_block *block, FILE *out) {
    if (block->svg) {
        put_between("![", put_markdown, block->figure->title, "]", out);
        fprintf(out, "(plots/%s.svg)\n", block->name);
    }
    if (*block->words)
        put_markdown_line(block->svg ? "\n" : "", block->words, out);
}

static void put_markdown_block(const page_block *block, FILE *out) {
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
        put_markdown_link(block->name, block->words, out);
        fputc('\n', out);
        break;
    case BLOCK_PARAGRAPH:
        put_markdown_paragraph(block, out);
        break;
    case BLOCK_END:
        break;
    case BLOCK_TABLE:
    case BLOCK_TABLE_FILES:
        table_write(block->grid, TABLE_MARKDOWN, out);
        break;
    case BLOCK_PLOT:
        put_markdown_plot(block, out);
        break;
    default:
        put_markdown_line(leads[block->kind], block->words, out);
    }
}

void page_write_markdown(const page *p, FILE *out) {
    put_markdown_line("# ", p->title, out);
    if (p->undrawn)
        put_markdown_line("\n", p->undrawn, out);
    EACH(block, p->blocks) {
        fputc('\n', out);
        put_markdown_block(block, out);
    }
}
