/* A table as aligned text, in 100 columns. */
#include "harness/report/document/escape.h"
#include "harness/report/document/table_data.h"

enum {
    LINE_WIDTH = 100,
    GAP = 2,
    LEAST_FIRST_WIDTH = 10,
    LEAST_WRAPPED_WIDTH = 30,
    MOST_BAND_NAME_WIDTH = 30
};

/* A column that is not shown has no width. */
typedef struct {
    size_t *widths;
    size_t first, last;
} layout;

/* Of the column's heading, and of its cells that are no wider than `limit`. */
static size_t column_width(const table *t, size_t c, size_t limit) {
    size_t width = MAX(1, display_width(t->columns.items[c].heading));
    EACH(row, t->rows) {
        size_t cell = c < row->cells.count ? display_width(row->cells.items[c].shown) : 0;
        if (cell <= limit)
            width = MAX(width, cell);
    }
    return width;
}

/* Drops columns from the end until the others fit. `rest` is the width of all but the first. */
static size_t cut_band(const table *t, layout *l, size_t rest) {
    size_t room = LINE_WIDTH - column_width(t, l->first, MOST_BAND_NAME_WIDTH);
    for (; rest > room && rest > GAP + l->widths[l->last]; l->last--) {
        rest -= GAP + l->widths[l->last];
        l->widths[l->last] = 0;
    }
    return rest;
}

/* Of the first column, and those from `from` on. */
static layout lay_out(const table *t, size_t from) {
    layout l = {must_alloc(t->columns.count, sizeof(size_t)), SIZE_MAX, 0};
    size_t rest = 0;
    for (size_t c = 0; c < t->columns.count; c++) {
        if (t->columns.items[c].csv_only || (l.first != SIZE_MAX && c < from))
            continue;
        l.widths[c] = column_width(t, c, SIZE_MAX);
        l.last = c;
        if (l.first == SIZE_MAX)
            l.first = c;
        else
            rest += GAP + l.widths[c];
    }
    if (l.last > l.first) {
        if (!t->columns.items[l.last].numeric && l.widths[l.last] > LEAST_WRAPPED_WIDTH)
            rest -= l.widths[l.last] - LEAST_WRAPPED_WIDTH;
        if (t->has_bands)
            rest = cut_band(t, &l, rest);
        size_t room = rest + LEAST_FIRST_WIDTH < LINE_WIDTH ? LINE_WIDTH - rest : LEAST_FIRST_WIDTH;
        l.widths[l.first] = column_width(t, l.first, room);
    }
    return l;
}

/* Spaces are written only when text follows them, so that no line ends in one. */
typedef struct {
    FILE *out;
    size_t written, next_cell;
} cursor;

static void move_to(cursor *at, size_t column) {
    if (at->written > 0 && at->written + GAP > column) {
        fputc('\n', at->out);
        at->written = 0;
    }
    fprintf(at->out, "%*s", (int)(column - at->written), "");
    at->written = column;
}

static void put_cell(cursor *at, const char *shown, size_t width, bool right) {
    size_t own = display_width(shown);
    if (own > 0) {
        move_to(at, at->next_cell + (right && own < width ? width - own : 0));
        fputs(shown, at->out);
        at->written += own;
    }
    at->next_cell += width + GAP;
}

static void end_line(cursor *at, const char *prose) {
    if (*prose)
        move_to(at, at->next_cell);
    put_wrapped(prose, at->written, LINE_WIDTH, at->out);
}

static void put_row(const table *t, const layout *l, const table_row *row, FILE *out) {
    cursor at = {out, 0, 0};
    const char *prose = row->span ? row->span : "";
    for (size_t c = 0; c < row->cells.count; c++) {
        bool numeric = t->columns.items[c].numeric;
        if (c == l->last && !numeric)
            prose = row->cells.items[c].shown;
        else if (l->widths[c])
            put_cell(&at, row->cells.items[c].shown, l->widths[c], numeric);
    }
    end_line(&at, prose);
}

static void put_headings(const table *t, const layout *l, FILE *out) {
    cursor at = {out, 0, 0};
    for (size_t c = 0; c < t->columns.count; c++)
        if (l->widths[c])
            put_cell(&at, t->columns.items[c].heading, l->widths[c], t->columns.items[c].numeric);
    end_line(&at, "");
}

static void put_rows(const table *t, const layout *l, FILE *out) {
    EACH(row, t->rows) {
        if (row->group && row > t->rows.items)
            fputc('\n', out);
        if (row->group)
            put_wrapped(row->group, 0, LINE_WIDTH, out);
        if (row->group || row == t->rows.items)
            put_headings(t, l, out);
        put_row(t, l, row, out);
    }
}

void table_write_terminal(const table *t, FILE *out) {
    for (size_t from = 0; table_shown_columns(t, from) > 0;) {
        layout l = lay_out(t, from);
        fputs(from ? "\n" : "", out);
        put_rows(t, &l, out);
        from = l.last + 1;
        free(l.widths);
    }
    g_autofree string_list paragraphs = table_paragraphs(t);
    for (size_t i = 0; i < paragraphs.count; i++) {
        if ((i == 0 || i == t->findings.count) && t->rows.count)
            fputc('\n', out);
        put_wrapped(paragraphs.items[i], 0, LINE_WIDTH, out);
    }
}
