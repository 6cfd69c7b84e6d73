/* Writing a page's folder: the tables, the plots, and the page itself. */

#include "harness/report/document/escape.h"
#include "harness/report/document/page_data.h"
#include "harness/report/document/plot_data.h"

#define GNUPLOT_TIMEOUT_NS INT64_C(120000000000)

static bool open_file(atomic_file *file, const char *folder, const char *stem, const char *ending,
                      problem *why) {
    const char *path = format_string("%s/%s%s", folder, stem, ending);
    bool opened = atomic_file_open(file, path, why);
    return opened;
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

static void remove_pictures(const page_block *block, const char *folder) {
    static const char *const endings[] = {"svg", "pdf"};
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        const char *path = format_string("%s/%s.%s", folder, block->name, endings[i]);
        unlink(path);
    }
}

static bool save_plot(const page_block *block, palette *styles, const char *folder, problem *why) {
    atomic_file file;
    if (block->figure->series.count == 0)
        plot_series(block->figure, "", NULL);
    if (!open_file(&file, folder, block->name, ".dat", why))
        return false;
    plot_write_data(block->figure, file.stream);
    if (!atomic_file_commit(&file, why) || !open_file(&file, folder, block->name, ".gp", why))
        return false;
    plot_write_script(block->figure, block->name, styles, file.stream);
    return atomic_file_commit(&file, why);
}

/* One process draws them all, since starting gnuplot costs more than a plot does. */
static bool run_gnuplot(page *p, const char *folder, const char *commands, problem *why) {
    program_call gnuplot = {(const char *const[]){"gnuplot", "--default-settings", NULL}, folder,
                            commands, GNUPLOT_TIMEOUT_NS};
    program_result result;
    if (!run_program(&gnuplot, &result, why))
        return false;
    if (result.status != 0) {
        GString *errors = result.errors;
        while (errors->len && errors->str[errors->len - 1] == '\n')
            errors->str[--errors->len] = '\0';
        const char *last_line = strrchr(errors->str, '\n');
        const char *cause = printable(last_line ? last_line + 1 : errors->str);
        p->undrawn = format_string("gnuplot failed with status %d, so some plots are not drawn: %s",
                                   result.status, cause);
    }
    program_result_free(&result);
    return true;
}

/* gnuplot does not report a full disk, so a picture counts only if it is whole. */
static void collect_pictures(page *p, const char *folder) {
    for (size_t i = 0; i < p->blocks.count; i++) {
        page_block *block = &p->blocks.items[i];
        if (!block->figure)
            continue;
        problem unread;
        const char *path = format_string("%s/%s.svg", folder, block->name);
        block->svg = g_string_new(NULL);
        if (!read_file(path, block->svg, &unread) || !strstr(block->svg->str, "<svg") ||
            !strstr(block->svg->str, "</svg>")) {
            g_string_free(g_steal_pointer(&block->svg), true);
            remove_pictures(block, folder);
            if (!p->undrawn)
                p->undrawn = format_string("gnuplot did not finish %s.svg", block->name);
        }
    }
}

static bool save_plots(page *p, const char *folder, problem *why) {
    palette styles = {{0}};
    g_autoptr(GString) commands = g_string_new(NULL);
    bool saved = true;
    for (size_t i = 0; saved && i < p->blocks.count; i++)
        if (p->blocks.items[i].figure) {
            saved =
                make_folders(folder, why) && save_plot(&p->blocks.items[i], &styles, folder, why);
            g_string_append_printf(commands, "load '%s.gp'\n", p->blocks.items[i].name);
        }
    if (saved && commands->len) {
        if (program_is_installed("gnuplot"))
            saved = run_gnuplot(p, folder, commands->str, why);
        else
            p->undrawn =
                g_intern_string("gnuplot is not installed, so the plots are not drawn; their "
                                "data and scripts are saved. On Debian or Ubuntu: "
                                "apt-get install gnuplot-nox");
        collect_pictures(p, folder);
    }
    if (p->undrawn)
        note("%s", p->undrawn);
    return saved;
}

static bool save_tables(const page *p, const char *folder, problem *why) {
    for (size_t i = 0; i < p->blocks.count; i++)
        if (p->blocks.items[i].grid && !save_table(&p->blocks.items[i], folder, why))
            return false;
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
    const char *tables = path_join(folder, "tables"), *plots = path_join(folder, "plots");
    bool saved =
        make_folders(tables, why) && save_tables(p, tables, why) && save_plots(p, plots, why) &&
        save_document(p, page_write_html, folder, p->html_name, why) &&
        (!markdown_name || save_document(p, page_write_markdown, folder, markdown_name, why));
    return saved;
}
