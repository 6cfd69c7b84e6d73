/* A table as Markdown and CSV, which leave its layout to whatever reads them. */
#include "harness/report/document/escape.h"
#include "harness/report/document/table_data.h"

/* Markdown has no cell that spans columns, so empty ones follow it. */
static void end_markdown_row(size_t empty_cells, FILE *out) {
    while (empty_cells--)
        fputs("| ", out);
    fputs("|\n", out);
}

static void put_markdown_row(const table *t, const table_row *row, FILE *out) {
    if (row->group) {
        put_between("| **", put_markdown, row->group, "** ", out);
        end_markdown_row(table_shown_columns(t, 0) - 1, out);
    }
    for (size_t c = 0; c < row->cells.count; c++) {
        const table_cell *cell = &row->cells.items[c];
        if (!t->columns.items[c].csv_only)
            put_between(cell->stressed ? "| **" : "| ", put_markdown, cell->shown,
                        cell->stressed ? "** " : " ", out);
    }
    size_t left = table_shown_columns(t, row->cells.count);
    if (row->span && left) {
        put_between("| ", put_markdown, row->span, " ", out);
        left--;
    }
    end_markdown_row(left, out);
}

static void write_markdown(const table *t, FILE *out) {
    EACH(column, t->columns)
        if (!column->csv_only)
            put_between("| ", put_markdown, column->heading, " ", out);
    end_markdown_row(0, out);
    EACH(column, t->columns)
        if (!column->csv_only)
            fputs(column->numeric ? "| ---: " : "| --- ", out);
    end_markdown_row(0, out);
    EACH(row, t->rows)
        put_markdown_row(t, row, out);
    g_autofree string_list paragraphs = table_paragraphs(t);
    EACH_IN(paragraph, paragraphs)
        put_between("\n", put_markdown, paragraph, "\n", out);
}

static void put_csv_cell(const table_cell *cell, FILE *out) {
    g_autoptr(GString) digits = g_string_new(NULL);
    if (!cell->is_number)
        put_csv(cell->shown, out);
    else if (isfinite(cell->value))
        append_real(digits, cell->value);
    fputs(digits->str, out);
}

/* Spans go in a last column, so that a column of numbers holds nothing else. */
static void write_csv(const table *t, FILE *out) {
    bool spans = false;
    EACH(row, t->rows)
        spans |= row->span != NULL;
    EACH(column, t->columns) {
        const char *unit = column->unit == UNIT_NS      ? " (ns)"
                           : column->unit == UNIT_BYTES ? " (bytes)"
                                                        : "";
        if (!column->not_in_csv)
            put_between(column > t->columns.items ? "," : "", put_csv,
                        format_string("%s%s", column->heading, unit), "", out);
    }
    fputs(spans ? ",note\n" : "\n", out);
    EACH(row, t->rows) {
        for (size_t c = 0; c < t->columns.count; c++) {
            if (t->columns.items[c].not_in_csv)
                continue;
            fputs(c ? "," : "", out);
            if (c < row->cells.count)
                put_csv_cell(&row->cells.items[c], out);
        }
        put_between(spans ? "," : "", put_csv, row->span ? row->span : "", "\n", out);
    }
}

void table_write(const table *t, table_format format, FILE *out) {
    static void (*const writers[])(const table *, FILE *) = {
        [TABLE_TERMINAL] = table_write_terminal,
        [TABLE_MARKDOWN] = write_markdown,
        [TABLE_CSV] = write_csv,
        [TABLE_LATEX] = table_write_latex,
        [TABLE_HTML] = table_write_html,
    };
    writers[format](t, out);
}
