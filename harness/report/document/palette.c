#include "harness/report/document/plot_data.h"

/* Collectors that are often compared differ in lightness as well as in hue. */
static const struct {
    const char *name;
    series_style style;
} built_in[] = {
    {"cheney", {"#0060a8", "7", 1}},
    {"link", {"#e08a00", "9", 1}},
    {"reservation", {"#009e73", "5", 1}},
    {"mark-sweep", {"#c1272d", "13", 1}},
    {"immix", {"#6a3d9a", "11", 1}},
    {"generational", {"#1f6b2a", "4", 1}},
    {"incremental", {"#d6569b", "6", 1}},
    {"recursive-copy", {"#3fa7dd", "'\u2605'", 2}},
    {"morris", {"#8c510a", "8", 2}},
    {"jonkers", {"#a89a00", "10", 2}},
    {"region", {"#008b99", "12", 2}},
    {"simple-stack", {"#1b2a6b", "14", 4}},
    {"hierarchical", {"#8f7ee0", "3", 4}},
    {"malloc-sweep", {"#f0643c", "2", 4}},
    {"refcount", {"#7a1150", "15", 4}},
    {"bdwgc", {"#000000", "'\u2606'", 5}},
    {"compressor", {"#5c3a00", "'\u25d0'", 4}},
    {"segregated", {"#ff8fa3", "'\u25d1'", 2}},
    {"sticky", {"#6fb52c", "'\u25d2'", 2}},
    {"baker", {"#00b8c4", "'\u25d3'", 4}},
    {"parallel", {"#4466ff", "'\u25e7'", 1}},
    {"concurrent", {"#555555", "'\u25e8'", 5}},
    {"g1", {"#b5446e", "'\u25d4'", 1}},
    {"zgc", {"#00a0a0", "'\u25d5'", 5}},
    {"lxr", {"#f07800", "'\u25ed'", 1}},
    {"go", {"#5ac8fa", "'\u25ee'", 2}},
    {"cpython", {"#c9a27a", "'\u25d6'", 4}},
    {"none", {"#80868b", "1", 3}},
};

series_style numbered_style(size_t n) {
    return built_in[n % G_N_ELEMENTS(built_in)].style;
}

/* For variants and plug-ins. These colours lie in the widest gaps that the built-in ones leave. */
static const series_style guests[] = {
    {"#cc00ff", "'\u271a'", 1}, {"#0000ff", "'\u25ba'", 2}, {"#ff0066", "'\u2716'", 4},
    {"#ee77ff", "'\u25c4'", 5}, {"#880000", "'\u2726'", 1}, {"#99bb99", "'\u25e9'", 2},
    {"#aa0099", "'\u273f'", 4}, {"#4400bb", "'\u25ea'", 5},
};

static size_t place_of(palette *styles, const char *label) {
    uint64_t holder = hash_string(0, label) | 1;
    for (size_t place = 0; place < PALETTE_GUESTS; place++) {
        if (!styles->holders[place])
            styles->holders[place] = holder;
        if (styles->holders[place] == holder)
            return place;
    }
    return holder / 2 % PALETTE_GUESTS;
}

series_style collector_style(palette *styles, const char *label) {
    for (size_t i = 0; i < G_N_ELEMENTS(built_in); i++)
        if (g_str_equal(built_in[i].name, label))
            return built_in[i].style;

    size_t place = place_of(styles, label);
    series_style style = guests[place % G_N_ELEMENTS(guests)];
    if (place >= G_N_ELEMENTS(guests))
        snprintf(style.marker, sizeof style.marker, "'%c'",
                 'A' + (int)(place - G_N_ELEMENTS(guests)));
    return style;
}

/* The most distinct come first. */
static const char *const shapes[PALETTE_SHAPES] = {"9", "5", "13", "7", "8", "2",  "12", "10",
                                                   "6", "4", "11", "3", "1", "15", "14"};

void reserve_shape(palette *styles, const char *label) {
    for (size_t i = 0; i < G_N_ELEMENTS(built_in); i++)
        for (size_t n = 0; n < PALETTE_SHAPES && g_str_equal(built_in[i].name, label); n++)
            if (g_str_equal(shapes[n], built_in[i].style.marker))
                styles->shape_holders[n] = hash_string(0, label) | 1;
}

series_style with_plain_shape(palette *styles, const char *label, series_style style) {
    uint64_t holder = hash_string(0, label) | 1;
    for (size_t n = 0; n < PALETTE_SHAPES && style.marker[0] == '\''; n++)
        if (!styles->shape_holders[n] || styles->shape_holders[n] == holder) {
            styles->shape_holders[n] = holder;
            g_strlcpy(style.marker, shapes[n], sizeof style.marker);
        }
    return style;
}

series_style part_style(series_style whole, size_t part) {
    static const int dashes[] = {3, 2, 1, 4, 5};
    for (size_t i = 0; part > 0; i = (i + 1) % G_N_ELEMENTS(dashes))
        if (dashes[i] != whole.dashes && --part == 0)
            whole.dashes = dashes[i];
    return whole;
}
