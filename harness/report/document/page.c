/* Filling a page, and saving it with its tables and plots. */
#include "harness/report/document/escape.h"
#include "harness/report/document/page_data.h"
#include "harness/report/document/plot_data.h"

#define GNUPLOT_TIMEOUT_NS INT64_C(120000000000)

enum {
    STEM_LIMIT = 80
};

page *page_new(const char *title) {
    page *p = must_alloc(1, sizeof *p);
    p->title = printable(title);
    p->html_name = "index.html";
    p->files = g_hash_table_new(g_str_hash, g_str_equal);
    p->most_open_plots = SIZE_MAX;
    return p;
}

void page_free(page *p) {
    EACH(block, p->blocks) {
        if (block->svg)
            g_string_free(block->svg, true);
        if (block->grid)
            table_free(block->grid);
        if (block->figure)
            plot_free(block->figure);
    }
    free(p->blocks.items);
    g_hash_table_unref(p->files);
    free(p);
}

void page_end(page *p) {
    if (p->box == BOX_NONE)
        return;
    page_block *last = &p->blocks.items[p->blocks.count - 1];
    if (last->kind == BLOCK_FOLD || last->kind == BLOCK_CARD) /* nothing was put in it */
        p->blocks.count--;
    else
        LIST_PUSH(p->blocks, (page_block){.kind = BLOCK_END});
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

void page_link_plots(page *p, bool is_on) {
    p->links_plots = is_on;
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
    block->name = relative_path;
    block->words = printable(text);
}

void page_add_command(page *p, const char *command) {
    p->blocks.items[p->blocks.count - 1].ending.words = printable(command);
}

void page_add_link(page *p, const char *html_name, const char *markdown_name, const char *text) {
    p->blocks.items[p->blocks.count - 1].ending =
        (paragraph_ending){printable(text), html_name, markdown_name};
}

void page_feature(page *p) {
    p->blocks.items[p->blocks.count - 1].is_featured = true;
}

void page_name_latex(page *p, const char *name, const char *method) {
    p->latex_name = name;
    p->method = printable(method);
}

void page_name_html(page *p, const char *name) {
    p->html_name = name;
}

/* Lower-case letters and digits, joined by hyphens: safe in a script, a link and a shell. */
static const char *file_stem(page *p, const char *folder, const char *name) {
    g_autoptr(GString) words = g_string_new(NULL);
    for (const char *at = name; *at && words->len < STEM_LIMIT; at++) {
        if (!g_ascii_isalnum(*at))
            continue;
        if (words->len && !g_ascii_isalnum(at[-1]))
            g_string_append_c(words, '-');
        g_string_append_c(words, g_ascii_tolower(*at));
    }
    const char *plain = path_join(folder, words->len ? words->str : "untitled"), *path = plain;
    for (size_t n = 2; !g_hash_table_add(p->files, (char *)path); n++)
        path = format_string("%s-%zu", plain, n);
    return path_name(path);
}

static page_block *add_table(page *p, block_kind kind, const char *name, table *t) {
    page_block *block = add_block(p, kind);
    block->name = file_stem(p, "tables", name);
    block->grid = t;
    return block;
}

void page_table(page *p, const char *name, table *t) {
    add_table(p, BLOCK_TABLE, name, t);
}

void page_table_files(page *p, const char *name, table *t, const char *description) {
    add_table(p, BLOCK_TABLE_FILES, name, t)->words = printable(description);
}

void page_main_table(page *p, const char *name, table *t, const char *caption) {
    add_table(p, BLOCK_TABLE, name, t)->caption = printable(caption);
    page_feature(p);
}

void page_plot(page *p, const char *name, plot *figure, const char *caption) {
    if (p->box == BOX_NONE && p->open_plots++ >= p->most_open_plots) {
        page_fold(p, "More plots");
        p->box = BOX_OF_PLOTS;
    }
    page_block *block = add_block(p, BLOCK_PLOT);
    block->words = printable(caption);
    block->name = file_stem(p, "plots", name ? name : figure->title);
    block->figure = figure;
    block->is_linked = p->links_plots;
}

static bool open_file(atomic_file *file, const char *folder, const char *stem, const char *ending,
                      problem *why) {
    return atomic_file_open(file, format_string("%s/%s%s", folder, stem, ending), why);
}

static bool save_table(const page_block *block, const char *folder, problem *why) {
    static const struct {
        table_format format;
        const char *ending;
    } files[] = {{TABLE_MARKDOWN, ".md"}, {TABLE_CSV, ".csv"}, {TABLE_LATEX, ".tex"}};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        atomic_file file;
        if (!open_file(&file, folder, block->name, files[i].ending, why))
            return false;
        table_write(block->grid, files[i].format, file.stream);
        if (!atomic_file_commit(&file, why))
            return false;
    }
    return true;
}

static bool save_plot(const page_block *block, palette *styles, const char *folder, problem *why) {
    atomic_file file;
    if (block->figure->series.count == 0)
        plot_series(block->figure, "", NULL);
    if (!make_folders(folder, why) || !open_file(&file, folder, block->name, ".dat", why))
        return false;
    plot_write_data(block->figure, file.stream);
    if (!atomic_file_commit(&file, why) || !open_file(&file, folder, block->name, ".gp", why))
        return false;
    plot_shorten_names(block->figure);
    plot_write_script(block->figure, block->name, styles, file.stream);
    return atomic_file_commit(&file, why);
}

/* One process draws them all, since starting gnuplot costs more than a plot does. */
static bool run_gnuplot(page *p, const char *folder, const char *commands, problem *why) {
    if (!program_is_installed("gnuplot")) {
        p->undrawn = "gnuplot is not installed, so the plots are not drawn; their data and scripts "
                     "are saved. On Debian or Ubuntu: apt-get install gnuplot-nox";
        return true;
    }
    program_call gnuplot = {(const char *const[]){"gnuplot", "--default-settings", NULL}, folder,
                            commands, GNUPLOT_TIMEOUT_NS};
    g_auto(program_result) result = {0};
    if (!run_program(&gnuplot, &result, why))
        return false;
    const char *errors = g_strchomp(result.errors->str), *last_line = strrchr(errors, '\n');
    if (result.status != 0)
        p->undrawn = format_string("gnuplot failed with status %d, so some plots are not drawn: %s",
                                   result.status, printable(last_line ? last_line + 1 : errors));
    return true;
}

/* gnuplot does not report a full disk, so a picture counts only if it is whole. */
static void collect_picture(page *p, page_block *block, const char *folder) {
    problem unread;
    const char *path = format_string("%s/%s.svg", folder, block->name);
    g_autoptr(GString) svg = g_string_new(NULL);
    if (read_file(path, svg, &unread) && strstr(svg->str, "<svg") && strstr(svg->str, "</svg>")) {
        block->svg = g_steal_pointer(&svg);
        return;
    }
    unlink(path);
    unlink(format_string("%s/%s.pdf", folder, block->name));
    if (!p->undrawn)
        p->undrawn = format_string("gnuplot did not finish %s.svg", block->name);
}

static bool save_plots(page *p, const char *folder, problem *why) {
    palette styles = {0};
    EACH(block, p->blocks)
        for (size_t i = 0; block->figure && i < block->figure->series.count; i++)
            if (block->figure->series.items[i].collector)
                reserve_shape(&styles, block->figure->series.items[i].collector);
    g_autoptr(GString) commands = g_string_new(NULL);
    EACH(block, p->blocks) {
        if (block->figure && !save_plot(block, &styles, folder, why))
            return false;
        if (block->figure)
            g_string_append_printf(commands, "load '%s.gp'\n", block->name);
    }
    if (commands->len && !run_gnuplot(p, folder, commands->str, why))
        return false;
    EACH(block, p->blocks)
        if (block->figure)
            collect_picture(p, block, folder);
    if (p->undrawn)
        note("%s", p->undrawn);
    return true;
}

static bool save_document(const page *p, void (*writer)(const page *, FILE *), const char *folder,
                          const char *name, problem *why) {
    atomic_file file;
    if (!open_file(&file, folder, name, "", why))
        return false;
    writer(p, file.stream);
    return atomic_file_commit(&file, why);
}

bool page_write(page *p, const char *folder, const char *markdown_name, problem *why) {
    page_end(p);
    const char *tables = path_join(folder, "tables");
    bool saved = make_folders(tables, why);
    EACH(block, p->blocks)
        saved = saved && (!block->grid || save_table(block, tables, why));
    return saved && save_plots(p, path_join(folder, "plots"), why) &&
           save_document(p, page_write_html, folder, p->html_name, why) &&
           (!p->latex_name || save_document(p, page_write_latex, folder, p->latex_name, why)) &&
           (!markdown_name || save_document(p, page_write_markdown, folder, markdown_name, why));
}
