/* Sweeps over options, as in tree:arity=2/4/8. */

#include "harness/measure/catalogue.h"

enum {
    MAX_SPEC = 4096
};

/* Replaces each spec so far with one for each of the setting's values. */
static bool extend(string_list *specs, const char *setting, const char *spec, problem *why) {
    size_t key_length = strcspn(setting, "=");
    key_length += setting[key_length] == '=';
    string_list values = {0}, longer = {0};
    values = split_string(setting + key_length, '/');
    bool sound =
        (specs->count * values.count <= MAX_SWEEP ||
         bad_input(why, "the sweep '%.40s...' has more than %d points", spec, MAX_SWEEP)) &&
        check_units(&values, why);
    for (size_t i = 0; i < specs->count && sound; i++)
        for (size_t j = 0; j < values.count; j++)
            LIST_PUSH(longer, format_string("%s:%.*s%s", specs->items[i], (int)key_length, setting,
                                            values.items[j]));
    free(values.items);
    free(specs->items);
    *specs = longer;
    return sound;
}

bool expand_sweep(const char *spec, string_list *specs, problem *why) {
    if (strlen(spec) > MAX_SPEC)
        return bad_input(why, "'%.40s...' is over %d characters long", spec, MAX_SPEC);
    g_autofree string_list parts = {0}, expanded = {0};
    parts = split_string(spec, ':');
    LIST_PUSH(expanded, g_intern_string(parts.items[0]));
    bool whole = parts.count <= 2 * GC_MAX_OPTIONS ||
                 bad_input(why, "'%.40s...' has more than %d options", spec, GC_MAX_OPTIONS);
    for (size_t i = 1; i < parts.count && whole; i++)
        whole = extend(&expanded, parts.items[i], spec, why);
    for (size_t i = 0; i < expanded.count && whole; i++)
        LIST_PUSH(*specs, g_intern_string(expanded.items[i]));
    return whole;
}
