/* Where the parts of a sheet go: its key, its graphs and the labels of their axes. */
#include "harness/report/document/sheet.h"

#include "harness/report/document/escape.h"

/* In ems. */
#define LINE 1.25
#define TICKS_HEIGHT 1.7
#define NAME_HEIGHT 1.6

enum {
    PAPER_EM = 10, /* 7.5 pt */
    PAGE_EM = 14,
    MOST_KEY_LINES = 6 /* in one column */
};

static string_list wrapped(const char *label, double width, double em) {
    g_autofree string_list words = split_string(abbreviated(label, TITLE_LIMIT), ' ');
    string_list lines = {0};
    EACH_IN(word, words) {
        const char *longer =
            lines.count ? format_string("%s %s", lines.items[lines.count - 1], word) : NULL;
        if (longer && text_width(longer, em) <= width)
            lines.items[lines.count - 1] = longer;
        else if (*word)
            LIST_PUSH(lines, word);
    }
    return lines;
}

static double widest_name(const mark_list *marks, double em) {
    double widest = 0;
    EACH(mark, *marks)
        widest = fmax(widest, text_width(mark->name, em));
    return widest;
}

static size_t panel_count(const plot *p) {
    return MAX(1, plot_has_panel_for_each_series(p) ? p->series.count : p->panels.count);
}

static size_t panels_across(const sheet *s, size_t count) {
    if (s->width == COLUMN_WIDTH || count <= 3)
        return s->width == COLUMN_WIDTH ? 1 : count;
    if (!s->is_for_paper)
        return count == 4 ? 2 : 3;
    return count == 5 || count == 6 || count == 9 ? 3 : 4;
}

/* The outcome, if all the failures have the same. */
static const char *name_of_failures(const plot *p) {
    const char *name = NULL;
    EACH(series, p->series)
        EACH(mark, series->failures)
            name = !name || g_str_equal(name, mark->name) ? mark->name : "failed";
    return name;
}

static void list_key(sheet *s, const plot *p) {
    for (size_t i = 0; i < p->series.count && !plot_has_panel_for_each_series(p); i++) {
        const data_series *series = &p->series.items[i];
        if (*series->name && !(p->kind == PLOT_BARS && series->collector))
            LIST_PUSH(s->key, (key_entry){series->name, i, .band = BANDS});
    }
    const char *names[BANDS] = {name_of_failures(p), OVER_THE_LIMIT, "off the scale"};
    bool is_used[BANDS] = {0};
    EACH(g, s->graphs)
        EACH(mark, g->marks)
            is_used[mark->band] = true;
    for (band_kind band = 0; band < BANDS; band++)
        if (is_used[band])
            LIST_PUSH(s->key, (key_entry){names[band], .band = band});
}

/* Sets the key in so many columns, each as wide as its longest entry. Returns its width. */
static double set_key_in(sheet *s, size_t columns) {
    double x = 0;
    for (size_t column = 0; column < columns; column++) {
        double widest = 0;
        for (size_t i = column, line = 0; i < s->key.count; i += columns, line++) {
            key_entry *entry = &s->key.items[i];
            entry->x = x;
            entry->y = s->top + s->em * LINE * ((double)line + 0.5);
            widest = fmax(widest, text_width(entry->name, s->em));
        }
        x += widest + (KEY_SAMPLE + 0.9) * s->em;
    }
    return x - 0.9 * s->em;
}

/* In as few lines as it fits in, and centred. False if that is too many for one column. */
static bool place_key(sheet *s) {
    size_t count = s->key.count, lines = 1;
    if (count == 0)
        return true;
    while (lines < count && set_key_in(s, (count + lines - 1) / lines) > s->width - 4)
        lines++;
    double spare = s->width - set_key_in(s, (count + lines - 1) / lines);
    EACH(entry, s->key)
        entry->x += fmax(spare / 2, 2);
    s->top = s->key.items[count - 1].y + s->em;
    return lines <= MOST_KEY_LINES && spare >= 4;
}

/* The axis is stretched until each remark has room after its bar. */
static bool place_rows(sheet *s, const plot *p) {
    graph *g = s->graphs.items;
    EACH(row, p->rows)
        s->left = fmax(s->left, text_width(row->name, s->em) + 1.2 * s->em);
    g->width = s->width - s->left - s->right;
    double stretch = 1, widest = 0;
    EACH(row, p->rows) {
        double remark = *row->remark ? text_width(row->remark, s->em) + 1.5 * s->em : 0;
        double room = fmax(g->width + s->right - remark, g->width / 4);
        stretch = fmax(stretch, scale_share(&g->x, row->end) * g->width / room);
        widest = fmax(widest, remark);
    }
    g->x.to = g->x.logarithmic ? g->x.from * pow(g->x.to / g->x.from, stretch) : g->x.to * stretch;
    g->height = (p->kind == PLOT_STRIPS ? 1.7 : 1.3) * s->em * (double)MAX(p->rows.count, 1);
    g->left = s->left;
    g->top = s->top += p->limits.count ? LINE * s->em : 0;
    graph_arrange(g, s->em);
    s->height = g->top + g->height;
    return g->width / stretch >= 0.36 * s->width && widest <= g->width;
}

static double graph_height(const sheet *s, const plot *p, size_t rows) {
    if (plot_has_panel_for_each_series(p))
        return s->em * (p->kind == PLOT_DOTS || rows == 1 ? 11 : 6.5);
    double ems = rows > 1 ? 10.5 : s->across > 2 ? 13 : 15;
    return s->em * (ems + (p->series.count > 8 ? rows > 1 ? 1.5 : 6 : 0));
}

static void name_panels(sheet *s) {
    g_autofree string_list names = {0};
    EACH(g, s->graphs)
        LIST_PUSH(names, g->name);
    size_t room = (size_t)((s->graphs.items->width + s->gap / 2) / (0.58 * s->em));
    shorten_apart(&names, room, room);
    for (size_t i = 0; i < names.count; i++)
        s->graphs.items[i].name = names.items[i];
}

/* The graphs of a row line up, under the deepest of their bands. */
static void place_graphs(sheet *s, const plot *p, size_t rows, double height) {
    double across = (double)s->across, y = s->top;
    double ticks = (TICKS_HEIGHT + (s->is_for_paper ? 0.3 : 0.8)) * s->em;
    double width = (s->width - s->left - s->right - (across - 1) * s->gap) / across;
    double name = p->panels.count || plot_has_panel_for_each_series(p) ? NAME_HEIGHT * s->em : 0;
    for (size_t first = 0; first < s->graphs.count; first += s->across) {
        graph *from = s->graphs.items + first;
        graph *to = from + MIN(s->across, s->graphs.count - first);
        double bands = 0;
        for (graph *g = from; g < to; g++) {
            g->left = s->left + (double)(g - from) * (width + s->gap);
            g->width = width;
            g->height = height;
            graph_arrange(g, s->em);
            bands = fmax(bands, graph_bands_height(g));
        }
        for (graph *g = from; g < to; g++) {
            g->name_y = y + name / 2;
            g->top = y + name + bands + (bands > 0 ? BANDS_CLEARANCE * s->em : 0);
        }
        s->height = from->top + height;
        y = s->height + ticks;
    }
    s->top = s->graphs.items->top;
    s->row_gap = ticks + name;
    if (plot_has_panel_for_each_series(p)) /* which one graph stands for */
        s->height += (double)(rows - 1) * (height + s->row_gap);
    name_panels(s);
}

static bool place_panels(sheet *s, const plot *p) {
    size_t rows = (panel_count(p) + s->across - 1) / s->across;
    double height = graph_height(s, p, rows), ticks = 0;
    EACH(g, s->graphs)
        ticks = fmax(ticks, widest_name(&g->y.ticks, s->em) + 1.2 * s->em);
    s->y_label = wrapped(p->y.label, height * (double)rows + 2 * s->em, s->em);
    s->left = ticks + LINE * s->em * (double)s->y_label.count + 0.2 * s->em;
    s->gap = ticks + s->right;
    place_graphs(s, p, rows, height);
    bool names_fit = true;
    EACH(series, p->series)
        names_fit &= !plot_has_panel_for_each_series(p) ||
                     text_width(series->name, s->em) <= s->graphs.items->width;
    return names_fit && (s->width > COLUMN_WIDTH || panel_count(p) <= (p->panels.count ? 1 : 3));
}

/* False if it is too cramped at its width. */
static bool lay_out(sheet *s, const plot *p) {
    s->top = s->is_for_paper ? 0.3 * s->em : FAILURES_TOP + 2; /* under the heading */
    s->across = panels_across(s, panel_count(p));
    bool is_small = s->across > 2 || (plot_has_panel_for_each_series(p) && p->series.count > 1);
    for (size_t panel = 0; panel < MAX(p->panels.count, 1); panel++) {
        LIST_PUSH(s->graphs, graph_of(p, panel, is_small ? 4 : 5, is_small ? 5 : 8));
        double overhang = widest_name(&s->graphs.items[panel].x_ticks, s->em) / 2;
        s->right = fmax(s->right, fmax(overhang - (p->ticks.count ? 0.3 * s->em : 0), 0.6 * s->em));
    }
    list_key(s, p);
    bool fits = place_key(s);
    if (p->published.count) {
        s->published_y = s->top + 0.4 * s->em;
        s->top += LINE * s->em;
        fits &= text_width(p->published_meaning, s->em) + 2 * s->em <= s->width;
    }
    s->top += 0.3 * s->em;
    fits &= plot_has_rows(p) ? place_rows(s, p) : place_panels(s, p);
    s->x_label = wrapped(p->x.label, s->width - s->em, s->em);
    s->bottom =
        s->em * (TICKS_HEIGHT + LINE * (double)s->x_label.count + (s->is_for_paper ? 0.4 : 0.9));
    s->height += s->bottom;
    return fits;
}

sheet sheet_lay_out(const plot *p, bool is_for_paper) {
    sheet s = {is_for_paper, is_for_paper ? PAPER_EM : PAGE_EM,
               .width = is_for_paper ? COLUMN_WIDTH : PLOT_WIDTH};
    if (!lay_out(&s, p) && is_for_paper) {
        sheet_free(&s);
        s = (sheet){true, PAPER_EM, .width = TEXT_WIDTH};
        lay_out(&s, p);
    }
    return s;
}

void sheet_free(sheet *s) {
    EACH(g, s->graphs) {
        free(g->x.ticks.items);
        free(g->y.ticks.items);
        free(g->x_ticks.items);
        free(g->marks.items);
    }
    free(s->graphs.items);
    free(s->key.items);
    free(s->x_label.items);
    free(s->y_label.items);
}
