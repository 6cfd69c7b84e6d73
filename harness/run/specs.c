/* Specs as people type them: with sweeps over options, as in tree:arity=2/4/8, in any letter case,
 * and with '-', '_' or nothing between words. */
#include "harness/run/catalogue.h"

enum {
    MAX_SPEC = 4096
};

/* Replaces each spec so far with one for each of the setting's values. */
static bool extend(string_list *specs, const char *setting, const char *spec, problem *why) {
    size_t key_length = strcspn(setting, "=");
    key_length += setting[key_length] == '=';
    g_autofree string_list values = split_string(setting + key_length, '/');
    string_list longer = {0};
    bool sound =
        (specs->count * values.count <= MAX_SWEEP ||
         bad_input(why, "the sweep '%.40s...' has more than %d points", spec, MAX_SWEEP)) &&
        check_units(&values, why);
    for (size_t i = 0; i < specs->count && sound; i++)
        for (size_t j = 0; j < values.count; j++)
            LIST_PUSH(longer, format_string("%s:%.*s%s", specs->items[i], (int)key_length, setting,
                                            values.items[j]));
    free(specs->items);
    *specs = longer;
    return sound;
}

bool expand_sweep(const char *spec, string_list *specs, problem *why) {
    if (strlen(spec) > MAX_SPEC)
        return bad_input(why, "'%.40s...' is over %d characters long", spec, MAX_SPEC);
    g_autofree string_list parts = split_string(spec, ':'), expanded = {0};
    LIST_PUSH(expanded, parts.items[0]);
    bool whole = parts.count <= 2 * GC_MAX_OPTIONS ||
                 bad_input(why, "'%.40s...' has more than %d options", spec, GC_MAX_OPTIONS);
    for (size_t i = 1; i < parts.count && whole; i++)
        whole = extend(&expanded, parts.items[i], spec, why);
    for (size_t i = 0; i < expanded.count && whole; i++)
        LIST_PUSH(*specs, expanded.items[i]);
    return whole;
}

static const struct {
    const char *word, *name;
} synonyms[] = {{"boehm", "bdwgc"}, {"semispace", "cheney"}, {"bitops-bits-in-byte", "bitops"}};

bool spec_resembles(const char *spec, const char *name) {
    const char *given = text_before(spec, ":");
    bool alike = same_name(given, name) || same_name(given, text_before(name, "@"));
    for (size_t i = 0; i < G_N_ELEMENTS(synonyms); i++)
        alike |= g_str_equal(synonyms[i].name, name) && same_name(given, synonyms[i].word);
    return alike;
}

/* An exact match wins. A word that matches nothing is left for its reader to refuse. */
static size_t best_match(const char *word, const string_list *known) {
    size_t found = known->count;
    for (size_t i = known->count; i-- > 0;)
        if (g_str_equal(word, known->items[i]) ||
            (found == known->count && same_name(word, known->items[i])))
            found = i;
    return found;
}

/* As a record would have it, if it can be read. */
static void add_value(GString *to, const char *value, const gc_option *option) {
    g_autofree string_list choices =
        split_string(option->kind == GC_OPTION_CHOICE ? option->choices : "auto", '|');
    size_t choice = best_match(value, &choices);
    const char *spelled = choice < choices.count ? choices.items[choice] : value;
    char recorded[GC_MESSAGE_SIZE];
    int64_t number;
    if (gc_parse_option(option, spelled, &number, NULL)) {
        gc_format_option(option, number, recorded, sizeof recorded);
        spelled = recorded;
    }
    g_string_append_printf(to, "=%s", spelled);
}

static void add_setting(GString *to, const char *setting, const gc_option *options) {
    g_autofree string_list keys = {0};
    const char *value = strchr(setting, '=');
    value += value != NULL;
    setting = text_before(setting, "=");
    for (size_t i = 0; i < gc_option_count(options); i++)
        LIST_PUSH(keys, options[i].name);
    size_t key = best_match(setting, &keys);
    g_string_append_printf(to, ":%s", key < keys.count ? keys.items[key] : setting);
    if (value && key < keys.count)
        add_value(to, value, &options[key]);
    else if (value)
        g_string_append_printf(to, "=%s", value);
}

const char *respell(const char *spec, const char *name, const gc_option *options) {
    g_autofree string_list parts = split_string(spec, ':');
    g_autoptr(GString) spelled = g_string_new(name);
    for (size_t i = 1; i < parts.count; i++)
        add_setting(spelled, parts.items[i], options);
    return intern(spelled->str);
}
