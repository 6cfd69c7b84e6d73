/* A table on a page, where the parts of a whole become a bar. */
#include "harness/report/document/escape.h"
#include "harness/report/document/table_data.h"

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

/* A bar's other parts share the cell of its first. */
static bool has_own_cell(const table *t, size_t c) {
    const table_column *column = &t->columns.items[c];
    return !column->csv_only && !(column->whole && c > 0 && column[-1].whole);
}

static size_t cells_from(const table *t, size_t from) {
    size_t count = 0;
    for (size_t c = from; c < t->columns.count; c++)
        count += has_own_cell(t, c);
    return count;
}

static double part_in(const table *t, const table_row *row, size_t c) {
    const table_cell *cell = &row->cells.items[c];
    return t->columns.items[c].whole && cell->is_number && cell->value > 0 ? cell->value : 0;
}

static double bar_length(const table *t, const table_row *row) {
    double length = 0;
    for (size_t c = 0; c < row->cells.count; c++)
        length += part_in(t, row, c);
    return length;
}

/* The longest bar that is at most twice the median, so that a few cannot flatten the rest. */
static double bar_scale(const table *t) {
    g_autofree LIST(double) lengths = {0};
    EACH(row, t->rows)
        if (bar_length(t, row) > 0)
            LIST_PUSH(lengths, bar_length(t, row));
    double scale = 0;
    EACH(length, lengths) {
        size_t within_half = 0;
        EACH(other, lengths)
            within_half += *length <= 2 * *other;
        if (2 * within_half >= lengths.count)
            scale = fmax(scale, *length);
    }
    return scale;
}

/* A bar that is off the scale keeps its proportions, and is marked as cut. */
static void put_bar(const table *t, const table_row *row, double scale, FILE *out) {
    double length = bar_length(t, row);
    g_autofree string_list parts = {0};
    for (size_t c = 0; c < row->cells.count; c++)
        if (part_in(t, row, c) > 0)
            LIST_PUSH(parts, format_string("%s %s", t->columns.items[c].heading,
                                           row->cells.items[c].shown));
    fprintf(out, "<td class=\"bar%s\"", length > scale ? " off-scale" : "");
    put_tooltip(join_strings(&parts, ", "), out);
    put_between("><div role=\"img\" aria-label=\"", put_html, join_strings(&parts, ", "), "\">",
                out);
    for (size_t c = 0; c < row->cells.count; c++)
        if (part_in(t, row, c) > 0)
            fprintf(out, "<i style=\"width:%.2f%%;background:%s\"></i>",
                    100 * part_in(t, row, c) / fmax(length, scale), t->columns.items[c].colour);
    fputs("</div></td>", out);
}

static void put_bar_key(const table *t, double scale, FILE *out) {
    bool is_cut = false;
    EACH(row, t->rows)
        is_cut |= bar_length(t, row) > scale;
    fputs("<p class=\"bar-key\">", out);
    EACH(column, t->columns) {
        if (!column->whole)
            continue;
        fprintf(out, "<span><i style=\"background:%s\"></i>", column->colour);
        put_between("", put_html, column->heading, "</span> ", out);
    }
    fputs(is_cut ? "<span>\u00bb too long for the scale, so shrunk</span></p>\n" : "</p>\n", out);
}

static void put_html_row(const table *t, const table_row *row, double scale, FILE *out) {
    if (row->group && !t->page_has_no_groups) {
        fprintf(out, "<tr class=\"group\"><th colspan=\"%zu\">", cells_from(t, 0));
        put_between("<span>", put_html, row->group, "</span></th></tr>\n", out);
    }
    fputs("<tr>", out);
    for (size_t c = 0; c < row->cells.count; c++)
        if (has_own_cell(t, c) && t->columns.items[c].whole)
            put_bar(t, row, scale, out);
        else if (has_own_cell(t, c))
            put_html_cell(&t->columns.items[c], &row->cells.items[c], out);
    if (row->span) {
        fprintf(out, "<td class=\"span\" colspan=\"%zu\">", cells_from(t, row->cells.count));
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
    double scale = bar_scale(t);
    if (scale > 0)
        put_bar_key(t, scale, out);
    fprintf(out, "<div class=\"scroll\"><table%s>\n<thead><tr>",
            scale > 0 ? " class=\"bars\"" : "");
    EACH(column, t->columns) {
        if (!has_own_cell(t, (size_t)(column - t->columns.items)))
            continue;
        const char *heading = column->whole ? column->whole : column->heading;
        fputs(column->whole     ? "<th class=\"bar\""
              : column->numeric ? "<th"
                                : "<th class=\"text\"",
              out);
        put_tooltip(table_meaning(t, heading), out);
        put_between(">", put_html, heading, "</th>", out);
    }
    fputs("</tr></thead>\n<tbody>\n", out);
    EACH(row, t->rows)
        put_html_row(t, row, scale, out);
    fputs("</tbody></table></div>\n", out);
}

void table_write_html(const table *t, FILE *out) {
    if (t->rows.count)
        put_html_rows(t, out);
    put_html_remarks(t, out);
}
