/* Writing a page's folder: the tables, the plots, and the page itself. */
#include <string.h>
#include <unistd.h>

#include "harness/base/files.h"
#include "harness/base/program.h"
#include "harness/render/document/escape.h"
#include "harness/render/document/page_data.h"
#include "harness/render/document/plot_data.h"

#define GNUPLOT_TIMEOUT_NS INT64_C(120000000000)

static bool open_file(atomic_file *file, const char *folder, const char *stem, const char *ending,
                      problem *why) {
    char *path = format_string("%s/%s%s", folder, stem, ending);
    bool opened = atomic_file_open(file, path, why);
    free(path);
    return opened;
}

static bool save_table(const page_block *block, const char *folder, problem *why) {
    static const struct {
        table_format format;
        const char *ending;
    } files[] = {{TABLE_MARKDOWN, ".md"}, {TABLE_CSV, ".csv"}, {TABLE_LATEX, ".tex"}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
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
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        char *path = format_string("%s/%s.%s", folder, block->name, endings[i]);
        unlink(path);
        free(path);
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
    program gnuplot = {(const char *const[]){"gnuplot", "--default-settings", NULL}, folder,
                       commands, GNUPLOT_TIMEOUT_NS};
    program_result result;
    if (!run_program(&gnuplot, &result, why))
        return false;
    if (result.status != 0) {
        text *errors = &result.errors;
        while (errors->length && errors->chars[errors->length - 1] == '\n')
            errors->chars[--errors->length] = '\0';
        const char *last_line = strrchr(text_string(errors), '\n');
        char *cause = printable(last_line ? last_line + 1 : text_string(errors));
        p->undrawn = format_string("gnuplot failed with status %d, so some plots are not drawn: %s",
                                   result.status, cause);
        free(cause);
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
        char *path = format_string("%s/%s.svg", folder, block->name);
        if (!read_file(path, &block->svg, &unread) || !strstr(text_string(&block->svg), "<svg") ||
            !strstr(text_string(&block->svg), "</svg>")) {
            text_free(&block->svg);
            remove_pictures(block, folder);
            if (!p->undrawn)
                p->undrawn = format_string("gnuplot did not finish %s.svg", block->name);
        }
        free(path);
    }
}

static bool save_plots(page *p, const char *folder, problem *why) {
    palette styles = {{0}};
    text commands = {0};
    bool saved = true;
    for (size_t i = 0; saved && i < p->blocks.count; i++)
        if (p->blocks.items[i].figure) {
            saved =
                make_folders(folder, why) && save_plot(&p->blocks.items[i], &styles, folder, why);
            text_addf(&commands, "load '%s.gp'\n", p->blocks.items[i].name);
        }
    if (saved && commands.length) {
        if (program_is_installed("gnuplot"))
            saved = run_gnuplot(p, folder, commands.chars, why);
        else
            p->undrawn = copy_string("gnuplot is not installed, so the plots are not drawn; their "
                                     "data and scripts are saved. On Debian or Ubuntu: "
                                     "apt-get install gnuplot-nox");
        collect_pictures(p, folder);
    }
    if (p->undrawn)
        note("%s", p->undrawn);
    text_free(&commands);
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
    char *tables = path_join(folder, "tables"), *plots = path_join(folder, "plots");
    bool saved =
        make_folders(tables, why) && save_tables(p, tables, why) && save_plots(p, plots, why) &&
        save_document(p, page_write_html, folder, p->html_name, why) &&
        (!markdown_name || save_document(p, page_write_markdown, folder, markdown_name, why));
    free(tables);
    free(plots);
    return saved;
}
