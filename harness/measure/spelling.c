#include "harness/measure/spelling.h"

static const struct {
    const char *word, *name;
} synonyms[] = {{"boehm", "bdwgc"}, {"semispace", "cheney"}, {"bitops-bits-in-byte", "bitops"}};

bool spec_resembles(const char *spec, const char *name) {
    const char *given = text_before(spec, ":");
    const char *unlabelled = text_before(name, "@");
    bool alike = same_name(given, name) || same_name(given, unlabelled);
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
        LIST_PUSH(keys, g_intern_string(options[i].name));
    size_t key = best_match(setting, &keys);
    g_string_append_printf(to, ":%s", key < keys.count ? keys.items[key] : setting);
    if (value && key < keys.count)
        add_value(to, value, &options[key]);
    else if (value)
        g_string_append_printf(to, "=%s", value);
}

const char *respell(const char *spec, const char *name, const gc_option *options) {
    g_autofree string_list parts = {0};
    g_autoptr(GString) spelled = g_string_new(NULL);
    parts = split_string(spec, ':');
    g_string_append(spelled, name);
    for (size_t i = 1; i < parts.count; i++)
        add_setting(spelled, parts.items[i], options);
    return g_intern_string(spelled->str);
}
