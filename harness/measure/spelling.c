#include "harness/measure/spelling.h"

#include <string.h>

#include "harness/base/names.h"
#include "harness/base/text.h"

static const struct {
    const char *word, *name;
} synonyms[] = {{"boehm", "bdwgc"}, {"semispace", "cheney"}, {"bitops-bits-in-byte", "bitops"}};

bool spec_resembles(const char *spec, const char *name) {
    char *given = copy_bytes(spec, strcspn(spec, ":"));
    char *unlabelled = copy_bytes(name, strcspn(name, "@"));
    bool alike = same_name(given, name) || same_name(given, unlabelled);
    free(unlabelled);
    for (size_t i = 0; i < COUNT_OF(synonyms); i++)
        alike |= same_string(synonyms[i].name, name) && same_name(given, synonyms[i].word);
    free(given);
    return alike;
}

/* An exact match wins. A word that matches nothing is left for its reader to refuse. */
static size_t best_match(const char *word, const string_list *known) {
    size_t found = known->count;
    for (size_t i = known->count; i-- > 0;)
        if (same_string(word, known->items[i]) ||
            (found == known->count && same_name(word, known->items[i])))
            found = i;
    return found;
}

/* As a record would have it, if it can be read. */
static void add_value(text *to, const char *value, const gc_option *option) {
    string_list choices = {0};
    split_string(option->kind == GC_OPTION_CHOICE ? option->choices : "auto", '|', &choices);
    size_t choice = best_match(value, &choices);
    const char *spelled = choice < choices.count ? choices.items[choice] : value;
    char recorded[GC_MESSAGE_SIZE];
    int64_t number;
    if (gc_parse_option(option, spelled, &number, NULL)) {
        gc_format_option(option, number, recorded, sizeof recorded);
        spelled = recorded;
    }
    text_addf(to, "=%s", spelled);
    string_list_free(&choices);
}

static void add_setting(text *to, char *setting, const gc_option *options) {
    string_list keys = {0};
    char *value = strchr(setting, '=');
    if (value)
        *value++ = '\0';
    for (size_t i = 0; i < gc_option_count(options); i++)
        LIST_PUSH(keys, copy_string(options[i].name));
    size_t key = best_match(setting, &keys);
    text_addf(to, ":%s", key < keys.count ? keys.items[key] : setting);
    if (value && key < keys.count)
        add_value(to, value, &options[key]);
    else if (value)
        text_addf(to, "=%s", value);
    string_list_free(&keys);
}

char *respell(const char *spec, const char *name, const gc_option *options) {
    string_list parts = {0};
    text spelled = {0};
    split_string(spec, ':', &parts);
    text_add(&spelled, name);
    for (size_t i = 1; i < parts.count; i++)
        add_setting(&spelled, parts.items[i], options);
    string_list_free(&parts);
    return text_take(&spelled);
}
