/* A table, filled cell by cell and row by row, and written in any of five formats.
 * Cells hold plain text: each format escapes what it must. */
#pragma once

#include "harness/base/base.h"

typedef struct table table;

typedef enum {
    TABLE_TERMINAL,
    TABLE_MARKDOWN,
    TABLE_CSV,
    TABLE_LATEX,
    TABLE_HTML
} table_format;

table *table_new(void);
void table_free(table *t);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(table, table_free)

/* Columns come before any cell. A column of numbers is right-aligned; CSV gives it unrounded. */
void table_text_column(table *t, const char *heading);
void table_number_column(table *t, const char *heading, quantity_unit unit);

/* A column of numbers that add up to a whole. A page shows a run of such columns as one bar in each
 * row, under the heading `whole`, on one scale and with a key to the colours. */
void table_part_column(table *t, const char *heading, quantity_unit unit, const char *whole,
                       const char *colour);

/* A column that only CSV shows, since a reader has it from the group's heading. */
void table_csv_column(table *t, const char *heading);

/* Each is for the last column. The first shows it in CSV alone, and the second leaves it out of
 * CSV, where scripts count on the columns that are there. */
void table_keep_to_csv(table *t);
void table_keep_from_csv(table *t);

/* For a table of any number of columns, all of numbers but the first. A terminal is then given them
 * in bands that fit, each with the first column. */
void table_allow_bands(table *t);

/* LaTeX is then given one tabular, which may take two columns' width. The caller keeps it within a
 * page. */
void table_keep_whole(table *t);

/* Either kind of cell fits either kind of column. A row ends when it is full. */
void table_text(table *t, const char *format, ...) PRINTF_LIKE(2);
void table_number(table *t, double value);

/* A number shown to readers in the caller's words, such as "1.02 tie". */
void table_number_as(table *t, double value, const char *shown);

/* Ends the row with one cell across the remaining columns: an outcome in place of numbers. */
void table_span(table *t, const char *format, ...) PRINTF_LIKE(2);

/* Sets the last cell in bold, where the format can. */
void table_stress(table *t);

/* Colours the last cell on a page, so its text must say the same. `hint` is its tooltip. */
typedef enum {
    SHADE_NONE,
    SHADE_BEST,
    SHADE_WORST = SHADE_BEST + 5, /* with the steps between */
    SHADE_FAILED
} table_shade;
void table_colour(table *t, table_shade shade, bool flagged, const char *hint);

/* Gives the last cell a tooltip on a page. */
void table_hint(table *t, const char *hint);

/* A heading over the rows that follow. */
void table_group(table *t, const char *format, ...) PRINTF_LIKE(2);

/* For a table whose heading the page gives already. The files keep it. */
void table_keep_groups_from_page(table *t);

/* Under the rows come what they show, then what their terms mean, and then the notes. */
void table_finding(table *t, const char *format, ...) PRINTF_LIKE(2);

/* `meaning` is a sentence with no full stop. A name is explained once, however often it is given.
 */
void table_term(table *t, const char *name, const char *meaning);

void table_note(table *t, const char *format, ...) PRINTF_LIKE(2);

size_t table_row_count(const table *t);

/* TABLE_TERMINAL keeps within 100 columns where it can, by giving a long first cell its own line
 * and wrapping the notes and a last column of text. TABLE_LATEX keeps within a page. */
void table_write(const table *t, table_format format, FILE *out);
