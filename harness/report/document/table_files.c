/* A table as Markdown and as CSV. */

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

void table_write_markdown(const table *t, FILE *out) {
    for (size_t c = 0; c < t->columns.count; c++)
        if (!t->columns.items[c].csv_only)
            put_between("| ", put_markdown, t->columns.items[c].heading, " ", out);
    end_markdown_row(0, out);
    for (size_t c = 0; c < t->columns.count; c++)
        if (!t->columns.items[c].csv_only)
            fputs(t->columns.items[c].numeric ? "| ---: " : "| --- ", out);
    end_markdown_row(0, out);
    for (size_t r = 0; r < t->rows.count; r++)
        put_markdown_row(t, &t->rows.items[r], out);
    string_list paragraphs = table_paragraphs(t);
    for (size_t i = 0; i < paragraphs.count; i++)
        put_between("\n", put_markdown, paragraphs.items[i], "\n", out);
    free(paragraphs.items);
}

static void put_csv_cell(const table_cell *cell, FILE *out) {
    if (!cell->is_number)
        put_csv(cell->shown, out);
    else if (isfinite(cell->value))
        fputs(exact_real(cell->value), out);
}

/* Spans go in a last column, so that a column of numbers holds nothing else. */
void table_write_csv(const table *t, FILE *out) {
    static const char *const units[] = {[UNIT_COUNT] = "",
                                        [UNIT_NUMBER] = "",
                                        [UNIT_NS] = " (ns)",
                                        [UNIT_BYTES] = " (bytes)",
                                        [UNIT_SHARE] = ""};
    bool spans = false;
    for (size_t r = 0; r < t->rows.count; r++)
        spans |= t->rows.items[r].span != NULL;
    for (size_t c = 0; c < t->columns.count; c++) {
        const table_column *column = &t->columns.items[c];
        const char *heading = format_string("%s%s", column->heading, units[column->unit]);
        if (!column->not_in_csv)
            put_between(c ? "," : "", put_csv, heading, "", out);
    }
    fputs(spans ? ",note\n" : "\n", out);
    for (size_t r = 0; r < t->rows.count; r++) {
        const table_row *row = &t->rows.items[r];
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
