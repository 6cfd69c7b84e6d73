/* What a table holds, for the files that write one. */
#pragma once

#include "harness/report/document/table.h"

typedef struct {
    const char *heading;
    quantity_unit unit;
    bool numeric, csv_only, not_in_csv;
    const char *whole, *colour; /* of a part of a bar, or NULL */
} table_column;

typedef struct {
    const char *shown;
    double value; /* if is_number */
    bool is_number, stressed, flagged;
    table_shade shade;
    const char *hint; /* or NULL */
} table_cell;

/* A row has a cell for each column, unless a span takes the rest. */
typedef struct {
    const char *group; /* a heading that comes before this row, or NULL */
    LIST(table_cell) cells;
    const char *span;
} table_row;

typedef struct {
    const char *name, *meaning;
} explained_term;

struct table {
    LIST(table_column) columns;
    LIST(table_row) rows;
    string_list findings;
    LIST(explained_term) terms;
    string_list notes;
    const char *next_group;
    bool has_bands, is_kept_whole, page_has_no_groups;
};

size_t table_shown_columns(const table *t, size_t from);

/* What a term means, or NULL. */
const char *table_meaning(const table *t, const char *name);

/* Each finding, the terms and each note, as plain paragraphs. */
string_list table_paragraphs(const table *t);

void table_write_terminal(const table *t, FILE *out);
void table_write_latex(const table *t, FILE *out);
void table_write_html(const table *t, FILE *out);
