/* A table as Markdown, CSV and HTML, which leave its layout to whatever reads them. */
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

static void put_tooltip(const char *words, FILE *out) {
    if (words && *words)
        put_between(" title=\"", put_html, words, "\"", out);
}

static void put_html_cell(const table_column *column, const table_cell *cell, FILE *out) {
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

static void put_html_row(const table *t, const table_row *row, FILE *out) {
    if (row->group) {
        fprintf(out, "<tr class=\"group\"><th colspan=\"%zu\">", table_shown_columns(t, 0));
        put_between("<span>", put_html, row->group, "</span></th></tr>\n", out);
    }
    fputs("<tr>", out);
    for (size_t c = 0; c < row->cells.count; c++)
        if (!t->columns.items[c].csv_only)
            put_html_cell(&t->columns.items[c], &row->cells.items[c], out);
    if (row->span) {
        fprintf(out, "<td class=\"span\" colspan=\"%zu\">",
                table_shown_columns(t, row->cells.count));
        put_between("", put_html, row->span, "</td>", out);
    }
    fputs("</tr>\n", out);
}

static void put_html_remarks(const table *t, FILE *out) {
    for (size_t i = 0; i < t->findings.count; i++)
        put_between(i ? "<li>" : "<ul class=\"finding\"><li>", put_html, t->findings.items[i],
                    i + 1 < t->findings.count ? "</li>" : "</li></ul>\n", out);
    for (size_t i = 0; i < t->terms.count; i++) {
        put_between(i ? " <dfn>" : "<p class=\"note\"><dfn>", put_html, t->terms.items[i].name,
                    "</dfn>: ", out);
        put_between("", put_html, t->terms.items[i].meaning,
                    i + 1 < t->terms.count ? "." : ".</p>\n", out);
    }
    EACH_IN(remark, t->notes)
        put_between("<p class=\"note\">", put_html, remark, "</p>\n", out);
}

static void put_html_rows(const table *t, FILE *out) {
    fputs("<div class=\"scroll\"><table>\n<thead><tr>", out);
    EACH(column, t->columns) {
        if (column->csv_only)
            continue;
        fputs(column->numeric ? "<th" : "<th class=\"text\"", out);
        put_tooltip(table_meaning(t, column->heading), out);
        put_between(">", put_html, column->heading, "</th>", out);
    }
    fputs("</tr></thead>\n<tbody>\n", out);
    EACH(row, t->rows)
        put_html_row(t, row, out);
    fputs("</tbody></table></div>\n", out);
}

static void write_html(const table *t, FILE *out) {
    if (t->rows.count)
        put_html_rows(t, out);
    put_html_remarks(t, out);
}

void table_write(const table *t, table_format format, FILE *out) {
    static void (*const writers[])(const table *, FILE *) = {
        [TABLE_TERMINAL] = table_write_terminal,
        [TABLE_MARKDOWN] = write_markdown,
        [TABLE_CSV] = write_csv,
        [TABLE_LATEX] = table_write_latex,
        [TABLE_HTML] = write_html,
    };
    writers[format](t, out);
}
