/* Filling a table. */
#include "harness/report/document/escape.h"
#include "harness/report/document/table_data.h"

table *table_new(void) {
    return must_alloc(1, sizeof(table));
}

void table_free(table *t) {
    EACH(row, t->rows)
        free(row->cells.items);
    free(t->terms.items);
    free(t->findings.items);
    free(t->columns.items);
    free(t->rows.items);
    free(t->notes.items);
    free(t);
}

void table_text_column(table *t, const char *heading) {
    LIST_PUSH(t->columns, (table_column){printable(heading), .unit = UNIT_NUMBER});
}

void table_number_column(table *t, const char *heading, quantity_unit unit) {
    LIST_PUSH(t->columns, (table_column){printable(heading), unit, .numeric = true});
}

void table_part_column(table *t, const char *heading, quantity_unit unit, const char *whole,
                       const char *colour) {
    LIST_PUSH(t->columns, (table_column){printable(heading), unit, .numeric = true,
                                         .whole = printable(whole), .colour = colour});
}

void table_csv_column(table *t, const char *heading) {
    table_text_column(t, heading);
    table_keep_to_csv(t);
}

void table_keep_to_csv(table *t) {
    t->columns.items[t->columns.count - 1].csv_only = true;
}

void table_keep_from_csv(table *t) {
    t->columns.items[t->columns.count - 1].not_in_csv = true;
}

void table_allow_bands(table *t) {
    t->has_bands = true;
}

static table_row *open_row(table *t) {
    table_row *last = t->rows.count ? &t->rows.items[t->rows.count - 1] : NULL;
    if (last && !last->span && last->cells.count < t->columns.count && !t->next_group)
        return last;
    LIST_PUSH(t->rows, (table_row){.group = t->next_group});
    t->next_group = NULL;
    return &t->rows.items[t->rows.count - 1];
}

void table_text(table *t, const char *format, ...) {
    table_row *row = open_row(t);
    LIST_PUSH(row->cells, (table_cell){.shown = printable(FORMATTED(format))});
}

void table_number_as(table *t, double value, const char *shown) {
    table_row *row = open_row(t);
    LIST_PUSH(row->cells, (table_cell){printable(shown), value, .is_number = true});
}

void table_number(table *t, double value) {
    quantity_unit unit = t->columns.items[open_row(t)->cells.count].unit;
    table_number_as(t, value, quantity(unit, value));
}

void table_span(table *t, const char *format, ...) {
    open_row(t)->span = printable(FORMATTED(format));
}

static table_cell *last_cell(table *t) {
    table_row *row = &t->rows.items[t->rows.count - 1];
    return &row->cells.items[row->cells.count - 1];
}

void table_stress(table *t) {
    last_cell(t)->stressed = true;
}

void table_colour(table *t, table_shade shade, bool flagged, const char *hint) {
    table_cell *cell = last_cell(t);
    cell->shade = shade;
    cell->flagged = flagged;
    table_hint(t, hint);
}

void table_hint(table *t, const char *hint) {
    last_cell(t)->hint = printable(hint);
}

void table_group(table *t, const char *format, ...) {
    t->next_group = printable(FORMATTED(format));
}

void table_keep_whole(table *t) {
    t->is_kept_whole = true;
}

void table_keep_groups_from_page(table *t) {
    t->page_has_no_groups = true;
}

void table_finding(table *t, const char *format, ...) {
    LIST_PUSH(t->findings, printable(FORMATTED(format)));
}

const char *table_meaning(const table *t, const char *name) {
    EACH(term, t->terms)
        if (g_str_equal(term->name, name))
            return term->meaning;
    return NULL;
}

void table_term(table *t, const char *name, const char *meaning) {
    if (table_meaning(t, name))
        return;
    meaning = format_string("%c%s", g_ascii_tolower(*meaning), meaning + (*meaning != 0));
    LIST_PUSH(t->terms, (explained_term){printable(name), printable(meaning)});
}

void table_note(table *t, const char *format, ...) {
    LIST_PUSH(t->notes, printable(FORMATTED(format)));
}

size_t table_row_count(const table *t) {
    return t->rows.count;
}

size_t table_shown_columns(const table *t, size_t from) {
    size_t count = 0;
    for (size_t c = from; c < t->columns.count; c++)
        count += !t->columns.items[c].csv_only;
    return count;
}

string_list table_paragraphs(const table *t) {
    string_list paragraphs = {0};
    g_autofree string_list legend = {0};
    EACH_IN(finding, t->findings)
        LIST_PUSH(paragraphs, finding);
    EACH(term, t->terms)
        LIST_PUSH(legend, format_string("%s: %s.", term->name, term->meaning));
    if (legend.count && t->rows.count)
        LIST_PUSH(paragraphs, join_strings(&legend, " "));
    EACH_IN(remark, t->notes)
        LIST_PUSH(paragraphs, remark);
    return paragraphs;
}
