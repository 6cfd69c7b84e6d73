#include "harness/report/swept_option.h"

bool next_option(option_place *at) {
    const char *colon = strchr(at->rest, ':'), *equals = colon ? strchr(colon, '=') : NULL;
    if (!equals)
        return false;
    *at = (option_place){at->spec, colon + 1, equals + 1, strchrnul(equals, ':')};
    return true;
}

double value_in(const option_place *at, const char *spec) {
    static const char suffixes[] = "KMG";
    size_t before = (size_t)(at->value - at->spec);
    if (strncmp(spec, at->spec, before) != 0)
        return NAN;
    char *end;
    double value = strtod(spec + before, &end);
    if (end == spec + before)
        return NAN;
    if (*end && strchr(suffixes, *end))
        value *= pow(1024, (double)(strchr(suffixes, *end++) - suffixes + 1));
    return g_str_equal(end, at->rest) && isfinite(value) ? value : NAN;
}

static int by_value(const void *a, const void *b) {
    double x = ((const sweep_point *)a)->value, y = ((const sweep_point *)b)->value;
    return (x > y) - (x < y);
}

bool begins_sweep(point_list *points, const option_place *at) {
    if (points->count < 2)
        return false;
    qsort(points->items, points->count, sizeof *points->items, by_value);
    return points->items[0].spec == at->spec &&
           points->items[0].value < points->items[points->count - 1].value;
}

plot *plot_along(const option_place *at, const point_list *points, const char *topic, plot_axis y,
                 const char *setting) {
    const char *key = first_bytes(at->key, (size_t)(at->value - 1 - at->key));
    const char *title = format_string("%s against %s: %.*s%s, %s", topic, key,
                                      (int)(at->key - 1 - at->spec), at->spec, at->rest, setting);
    double least = points->items[0].value, greatest = points->items[points->count - 1].value;
    plot_axis x = {key, UNIT_NUMBER, least > 0 && greatest >= 4 * least};
    plot *figure = plot_new(PLOT_LINES, title, x, y);
    for (size_t i = 0; i < points->count; i++) {
        const char *value = points->items[i].spec + (at->value - at->spec);
        const char *written = text_before(value, ":");
        plot_tick(figure, points->items[i].value, written);
    }
    return figure;
}
