/* A table as LaTeX that needs no package, and fits the page of a plain `article`.
 *
 * Without packages a tabular can neither break across pages nor shrink. So a long table is cut
 * into several, between groups where it can be, and a wide one into bands of columns that each
 * repeat the first. Long text wraps. Lengths here are in points, and are estimates that err long.
 */
#include "harness/report/document/escape.h"
#include "harness/report/document/table_data.h"

enum {
    PAGE_WIDTH = 344,
    TWO_COLUMNS = 496, /* for a table that is kept whole */
    MOST_LINES = 40,   /* of the page's 55, which leaves room for a caption */
    GAP = 4,           /* between columns, at the least */
    WIDEST_GAP = 12,
    MOST_NAME_WIDTH = 110, /* of a column of text that is not the last */
    LONGEST_WORD = 60      /* within text that wraps */
};

/* Of a character in 8-point Computer Modern. Beyond ASCII, pdfLaTeX is given "[U+65E5]". */
static double character_points(const char *at) {
    static const struct {
        const char *characters;
        double points;
    } classes[] = {{".,:;!'il[]|", 2.4},
                   {" -fj", 2.9},
                   {"rst()", 3.4},
                   {"cez", 3.8},
                   {"0123456789ago/*$?", 4.3},
                   {"bdhknpquvxy_SZ", 4.8},
                   {"m%#", 7.1},
                   {"M", 7.8},
                   {"W", 8.8}};
    if (g_utf8_get_char(at) >= 0x80)
        return g_str_has_prefix(at, "\u00b1") || g_str_has_prefix(at, "\u03b1") ? 6.7 : 45;
    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++)
        if (strchr(classes[i].characters, *at))
            return classes[i].points;
    return 6.7;
}

static double points(const char *string, bool bold) {
    double width = 0;
    for (; *string; string = g_utf8_next_char(string))
        width += character_points(string);
    return bold ? 1.25 * width : width;
}

/* A heading is set a word to a line, but that a short word stays with the one before it. */
static string_list heading_lines(const char *heading) {
    g_autofree string_list words = split_string(heading, ' ');
    string_list lines = {0};
    EACH_IN(word, words) {
        if (lines.count && strlen(word) <= 2)
            word = format_string("%s %s", lines.items[--lines.count], word);
        LIST_PUSH(lines, word);
    }
    return lines;
}

typedef struct {
    size_t index;
    double width;
    bool wraps;
} placed_column;

typedef LIST(placed_column) band;

static placed_column place(const table *t, size_t c, double most) {
    double width = 0;
    g_autofree string_list lines = heading_lines(t->columns.items[c].heading);
    EACH_IN(line, lines)
        width = fmax(width, points(line, false));
    EACH(row, t->rows)
        if (c < row->cells.count)
            width = fmax(width, points(row->cells.items[c].shown, row->cells.items[c].stressed));
    return (placed_column){c, fmin(width, most), width > most};
}

/* The first column, and as many from `*next` on as fit beside it. */
static band take_band(const table *t, size_t first, size_t *next) {
    band b = {0};
    LIST_PUSH(b, place(t, first, MOST_NAME_WIDTH));
    double room = PAGE_WIDTH - b.items[0].width;
    for (; *next < t->columns.count; ++*next) {
        if (t->columns.items[*next].csv_only)
            continue;
        bool is_last = table_shown_columns(t, *next) == 1;
        placed_column column = place(t, *next, fmax(is_last ? room - GAP : 0, MOST_NAME_WIDTH));
        if (GAP + column.width > room)
            break;
        room -= GAP + column.width;
        LIST_PUSH(b, column);
    }
    return b;
}

/* Every column. The first wraps in what the others leave. */
static band take_all(const table *t, size_t first, size_t *next) {
    band b = {0};
    LIST_PUSH(b, (placed_column){0});
    double room = TWO_COLUMNS;
    for (; *next < t->columns.count; ++*next)
        if (!t->columns.items[*next].csv_only) {
            LIST_PUSH(b, place(t, *next, MOST_NAME_WIDTH));
            room -= GAP + b.items[b.count - 1].width;
        }
    b.items[0] = place(t, first, fmax(room, LONGEST_WORD));
    return b;
}

/* Even, since LaTeX puts half on each side of a column. */
static int gap_of(const band *b) {
    double room = PAGE_WIDTH;
    EACH(column, *b)
        room -= column->width;
    if (room < GAP * (double)(b->count - 1))
        room += TWO_COLUMNS - PAGE_WIDTH;
    int widest = (int)(room / (double)MAX(b->count - 1, 1)) / 2 * 2;
    return MAX(GAP, MIN(WIDEST_GAP, widest));
}

void put_latex_breakable(const char *string, FILE *out) {
    for (double run = 0; *string;) {
        const char *end = string;
        for (; *end && (end == string || run + character_points(end) <= LONGEST_WORD);
             end = g_utf8_next_char(end))
            run = *end == ' ' ? 0 : run + character_points(end);
        g_autofree char *piece = g_strndup(string, (size_t)(end - string));
        put_between("", put_latex, piece, *end ? "\\allowbreak{}" : "", out);
        string = end;
        run = 0;
    }
}

static void put_text(const char *string, const char *style, bool wraps, FILE *out) {
    if (wraps)
        fputs("\\setlength\\rightskip{\\fill}", out);
    put_between(style, wraps ? put_latex_breakable : put_latex, string, *style ? "}" : "", out);
}

static size_t lines_of(const char *string, bool bold, double width) {
    double whole = points(string, bold);
    return whole <= width ? 1 : (size_t)ceil(whole / fmax(width - LONGEST_WORD / 2.0, width / 2));
}

/* Text across the band's columns from the one at `from`. Returns its lines, and writes it unless
 * `out` is NULL. Italics are a little wider than upright letters. */
static size_t put_across(const band *b, size_t from, const char *string, bool italic, FILE *out) {
    double room = PAGE_WIDTH;
    for (size_t i = 0; i < from; i++)
        room -= b->items[i].width + gap_of(b);
    size_t lines = lines_of(string, italic, room);
    if (!out)
        return lines;
    fprintf(out, "%s\\multicolumn{%zu}{%s", from ? " & " : "", b->count - from, from ? "" : "@{}");
    if (lines > 1)
        fprintf(out, "p{%.0fpt}@{}}{", floor(room));
    else
        fputs("l@{}}{", out);
    put_text(string, italic ? "\\emph{" : "", lines > 1, out);
    fputc('}', out);
    return lines;
}

static size_t row_lines(const band *b, const table_row *row) {
    size_t lines = 1, i = 0;
    for (; i < b->count && b->items[i].index < row->cells.count; i++) {
        const table_cell *cell = &row->cells.items[b->items[i].index];
        lines = MAX(lines, lines_of(cell->shown, cell->stressed, b->items[i].width));
    }
    return row->span && i < b->count ? MAX(lines, put_across(b, i, row->span, false, NULL)) : lines;
}

static void put_row(const band *b, const table_row *row, FILE *out) {
    size_t i = 0;
    for (; i < b->count && b->items[i].index < row->cells.count; i++) {
        const table_cell *cell = &row->cells.items[b->items[i].index];
        fputs(i ? " & " : "", out);
        put_text(cell->shown, cell->stressed ? "\\textbf{" : "", b->items[i].wraps, out);
    }
    if (row->span && i < b->count)
        put_across(b, i, row->span, false, out);
    fputs(" \\\\\n", out);
}

static void put_heading(const table_column *column, bool wraps, FILE *out) {
    g_autofree string_list lines = heading_lines(column->heading);
    if (wraps || lines.count < 2) {
        put_text(column->heading, "", wraps, out);
    } else {
        fprintf(out, "\\shortstack[%c]{\\strut ", column->numeric ? 'r' : 'l');
        for (size_t i = 0; i < lines.count; i++)
            put_between(i ? "\\\\" : "", put_latex, lines.items[i], "", out);
        fputs("\\strut}", out);
    }
}

static void begin_tabular(const table *t, const band *b, FILE *out) {
    fputs("\\noindent\\begin{tabular}{@{}", out);
    EACH(column, *b)
        if (column->wraps)
            fprintf(out, "p{%.0fpt}", floor(column->width));
        else
            fputc(t->columns.items[column->index].numeric ? 'r' : 'l', out);
    fputs("@{}}\n\\hline\n", out);
    for (size_t i = 0; i < b->count; i++) {
        fputs(i ? " & " : "", out);
        put_heading(&t->columns.items[b->items[i].index], b->items[i].wraps, out);
    }
    fputs(" \\\\\n\\hline\n", out);
}

/* Where a tabular that starts at row `from`, within that group or a new one, must end. */
static size_t end_of_tabular(const table *t, const band *b, size_t from, const char *group) {
    size_t lines = 0, last_group = from;
    for (size_t r = from; r < t->rows.count; r++) {
        const table_row *row = &t->rows.items[r];
        const char *heading = r == from && !row->group ? group : row->group;
        last_group = row->group ? r : last_group;
        lines += row_lines(b, row) + (heading ? put_across(b, 0, heading, true, NULL) : 0);
        if (lines > MOST_LINES && r > from && !t->is_kept_whole)
            return last_group > from ? last_group : r;
    }
    return t->rows.count;
}

static void put_band(const table *t, const band *b, FILE *out) {
    fprintf(out, "\\setlength\\tabcolsep{%dpt}\n", gap_of(b) / 2);
    const char *group = NULL;
    size_t r = 0;
    do {
        begin_tabular(t, b, out);
        for (size_t from = r, end = end_of_tabular(t, b, from, group); r < end; r++) {
            const table_row *row = &t->rows.items[r];
            group = row->group ? row->group : group;
            if (group && (row->group || r == from)) {
                put_across(b, 0, group, true, out);
                fputs(" \\\\\n", out);
            }
            put_row(b, row, out);
        }
        fputs("\\hline\n\\end{tabular}\\par\\medskip\n", out);
    } while (r < t->rows.count);
}

void table_write_latex(const table *t, FILE *out) {
    size_t first = 0;
    while (first < t->columns.count && t->columns.items[first].csv_only)
        first++;
    fputs("\\begingroup\\fontsize{8}{10}\\selectfont\n", out);
    for (size_t next = first + 1, bands = 0;
         first < t->columns.count && (bands == 0 || next < t->columns.count); bands++) {
        g_autofree band b = (t->is_kept_whole ? take_all : take_band)(t, first, &next);
        put_band(t, &b, out);
    }
    fputs("\\endgroup\n", out);
    g_autofree string_list paragraphs = table_paragraphs(t);
    EACH_IN(paragraph, paragraphs)
        put_between("% ", put_latex, paragraph, "\n", out);
}
