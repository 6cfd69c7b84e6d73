/* A table as HTML. */
#include "harness/report/document/escape.h"
#include "harness/report/document/table_data.h"

static void put_tooltip(const char *words, FILE *out) {
    if (words && *words)
        put_between(" title=\"", put_html, words, "\"", out);
}

static void put_cell(const table_column *column, const table_cell *cell, FILE *out) {
    fputs("<td", out);
    if (cell->shade == SHADE_FAILED)
        fputs(" class=\"failed\"", out);
    else if (cell->shade != SHADE_NONE)
        fprintf(out, " class=\"shade%d%s\"", (int)cell->shade, cell->flagged ? " flagged" : "");
    else if (!column->numeric)
        fputs(" class=\"text\"", out);
    put_tooltip(cell->hint, out);
    put_between(cell->stressed ? "><b>" : ">", put_html, cell->shown,
                cell->stressed ? "</b></td>" : "</td>", out);
}

static void put_row(const table *t, const table_row *row, FILE *out) {
    if (row->group) {
        fprintf(out, "<tr class=\"group\"><th colspan=\"%zu\">", table_shown_columns(t, 0));
        put_between("<span>", put_html, row->group, "</span></th></tr>\n", out);
    }
    fputs("<tr>", out);
    for (size_t c = 0; c < row->cells.count; c++)
        if (!t->columns.items[c].csv_only)
            put_cell(&t->columns.items[c], &row->cells.items[c], out);
    if (row->span) {
        fprintf(out, "<td class=\"span\" colspan=\"%zu\">",
                table_shown_columns(t, row->cells.count));
        put_between("", put_html, row->span, "</td>", out);
    }
    fputs("</tr>\n", out);
}

static void put_remarks(const table *t, FILE *out) {
    for (size_t i = 0; i < t->findings.count; i++)
        put_between(i ? "<li>" : "<ul class=\"finding\"><li>", put_html, t->findings.items[i],
                    i + 1 < t->findings.count ? "</li>" : "</li></ul>\n", out);
    for (size_t i = 0; i < t->terms.count; i++) {
        put_between(i ? " <dfn>" : "<p class=\"note\"><dfn>", put_html, t->terms.items[i].name,
                    "</dfn>: ", out);
        put_between("", put_html, t->terms.items[i].meaning,
                    i + 1 < t->terms.count ? "." : ".</p>\n", out);
    }
    for (size_t i = 0; i < t->notes.count; i++)
        put_between("<p class=\"note\">", put_html, t->notes.items[i], "</p>\n", out);
}

static void put_rows(const table *t, FILE *out) {
    fputs("<div class=\"scroll\"><table>\n<thead><tr>", out);
    for (size_t c = 0; c < t->columns.count; c++) {
        const table_column *column = &t->columns.items[c];
        if (column->csv_only)
            continue;
        fputs(column->numeric ? "<th" : "<th class=\"text\"", out);
        put_tooltip(table_meaning(t, column->heading), out);
        put_between(">", put_html, column->heading, "</th>", out);
    }
    fputs("</tr></thead>\n<tbody>\n", out);
    for (size_t r = 0; r < t->rows.count; r++)
        put_row(t, &t->rows.items[r], out);
    fputs("</tbody></table></div>\n", out);
}

void table_write_html(const table *t, FILE *out) {
    if (t->rows.count)
        put_rows(t, out);
    put_remarks(t, out);
}
