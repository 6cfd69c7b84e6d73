/* The collectors' phases, as parts of a bar. */
#include "harness/report/views.h"

/* The same in every plot and table, and paler between pauses. */
static const struct {
    const char *name, *colours[2];
} phase_colours[] = {
    {"collect", {"#6a737d", "#c9ced4"}},   {"mark", {"#1b2a4b", "#a9b6d3"}},
    {"sweep", {"#e9a23b", "#f7dcb0"}},     {"compact", {"#a3281f", "#e6b0ab"}},
    {"minor", {"#6fb52c", "#cbe6b0"}},     {"evacuate", {"#8f5fc9", "#d6c3ee"}},
    {"flip", {"#d6569b", "#f2c2dc"}},      {"scan", {"#3fa7dd", "#bfe1f4"}},
    {"count", {"#00776b", "#a5d6d0"}},     {"free", {"#8c510a", "#dcc0a0"}},
    {"cards", {"#b5a642", "#e3dca8"}},     {"cleanup", {"#4d4d00", "#c4c48a"}},
    {"select", {"#7b1e5a", "#d3a6c3"}},    {"relocate", {"#4b2a99", "#a995e0"}},
    {"barrier", {"#d95700", "#ffb380"}},   {"assist", {"#00507a", "#6f9fc0"}},
    {"increment", {"#1f6b1f", "#9fe09f"}}, {"decrement", {"#c400c4", "#f0a8f0"}},
    {"cycles", {"#5b7fb8", "#dbe3f2"}},
};

/* For other phases, such as a weak hook's, in the order in which one plot meets them. */
static const char *const spare_colours[][2] = {
    {"#00c2b8", "#b5efec"}, {"#f2e200", "#faf5b0"}, {"#2b4bf2", "#bcc6fb"}, {"#ff6f61", "#ffd0cb"}};

static const char *const *colours_of(const char *phase, GHashTable *others) {
    for (size_t i = 0; i < G_N_ELEMENTS(phase_colours); i++)
        if (g_str_equal(phase_colours[i].name, phase))
            return phase_colours[i].colours;
    return spare_colours[number_of(others, hash_string(0, phase)) % G_N_ELEMENTS(spare_colours)];
}

time_parts phases_of(const row *r, GHashTable *others) {
    time_parts parts = {0};
    for (int between = 0; between < 2 && isfinite(r->wall.ns); between++) {
        g_autofree breakdown shares =
            breakdown_of(&r->ok, between ? PHASES_BETWEEN_PAUSES : PHASES_IN_PAUSES);
        EACH(share, shares) {
            const char *name =
                format_string("%s%s", share->name, between ? ", between pauses" : "");
            LIST_PUSH(parts, (time_part){name, colours_of(share->name, others)[between],
                                         share->value * r->wall.ns});
        }
    }
    return parts;
}
