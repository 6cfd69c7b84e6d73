/* Reading and writing `NAME:key=value:key=value`. */
#include "gclab/options.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define MAX_CHOICES 16
#define MAX_SETTING 256

size_t gc_option_count(const gc_option *options) {
    size_t count = 0;
    while (options && count < GC_MAX_OPTIONS && options[count].name)
        count++;
    return count;
}

gc_args gc_default_args(const gc_option *options) {
    gc_args args = {{0}};
    for (size_t i = 0; i < gc_option_count(options); i++)
        args.values[i] = options[i].fallback;
    return args;
}

bool gc_spec_names(const char *spec, const char *name) {
    size_t length = strcspn(spec, ":");
    return length == strlen(name) && memcmp(spec, name, length) == 0;
}

typedef struct choice_list {
    char text[MAX_SETTING];
    const char *names[MAX_CHOICES];
    size_t count;
} choice_list;

static void split_choices(const gc_option *option, choice_list *list) {
    snprintf(list->text, sizeof list->text, "%s", option->choices);
    list->count = 0;
    for (char *at = list->text; at && list->count < MAX_CHOICES;) {
        list->names[list->count++] = at;
        if ((at = strchr(at, '|')))
            *at++ = '\0';
    }
}

/* 1 for a way to say yes, 0 for no, and otherwise -1. */
static int truth_of(const char *word) {
    static const char *const words[] = {"off", "on", "false", "true", "no", "yes", "0", "1"};
    for (int i = 0; i < (int)(sizeof words / sizeof *words); i++)
        if (strcasecmp(words[i], word) == 0)
            return i % 2;
    return -1;
}

static bool is_switch(const choice_list *list) {
    return list->count == 2 && truth_of(list->names[0]) + truth_of(list->names[1]) == 1;
}

static bool parse_choice(const gc_option *option, const char *text, int64_t *value,
                         gc_error *error) {
    choice_list list;
    split_choices(option, &list);
    for (size_t i = 0; i < list.count; i++) {
        if (is_switch(&list) ? truth_of(list.names[i]) == truth_of(text)
                             : strcmp(list.names[i], text) == 0) {
            *value = (int64_t)i;
            return true;
        }
    }
    if (is_switch(&list))
        return gc_refuse(error, "'%.64s' is neither %s nor %s", text, list.names[0], list.names[1]);
    return gc_refuse_name(error, "value", text, list.names, list.count);
}

static bool parse_fraction(const char *text, int64_t *parts, gc_error *error) {
    const char *unit;
    double number = gc_read_decimal(text, &unit);
    bool is_percentage = strcmp(unit, "%") == 0;
    if (number < 0 || number > 1e9 || (!is_percentage && (*unit || number > 1)))
        return gc_refuse(error, "'%.64s' is not a fraction, such as 25%% or 0.25", text);
    *parts = (int64_t)(number * GC_WHOLE / (is_percentage ? 100 : 1) + 0.5);
    return true;
}

static void format_fraction(int64_t parts, char *out, size_t size) {
    const int64_t percent = GC_WHOLE / 100;
    int64_t rest = parts % percent;
    int decimals = rest ? 4 : 0;
    for (; rest && rest % 10 == 0; rest /= 10)
        decimals--;
    snprintf(out, size, "%" PRId64 "%s%.*" PRId64 "%%", parts / percent, rest ? "." : "", decimals,
             rest);
}

/* A size, a time or a fraction. */
static bool parse_quantity(const gc_option *option, const char *text, int64_t *value,
                           gc_error *error) {
    uint64_t bytes = 0;
    *value = 0;
    if (!(option->min == 0 && strcmp(text, "0") == 0) &&
        !(option->kind == GC_OPTION_SIZE   ? gc_parse_size(text, &bytes, error)
          : option->kind == GC_OPTION_TIME ? gc_parse_time(text, value, error)
                                           : parse_fraction(text, value, error)))
        return false;
    *value += (int64_t)bytes;
    if (*value >= option->min && *value <= option->max)
        return true;
    char min[32], max[32];
    gc_format_option(option, option->min, min, sizeof min);
    gc_format_option(option, option->max, max, sizeof max);
    return gc_refuse(error, "'%s' is not between %s and %s", text, min, max);
}

bool gc_parse_option(const gc_option *option, const char *text, int64_t *value, gc_error *error) {
    if (option->kind == GC_OPTION_CHOICE)
        return parse_choice(option, text, value, error);
    if (option->fallback == GC_AUTO && strcmp(text, "auto") == 0) {
        *value = GC_AUTO;
        return true;
    }
    if (!(option->kind != GC_OPTION_INTEGER
              ? parse_quantity(option, text, value, error)
              : gc_parse_integer(text, option->min, option->max, value, error)))
        return false;
    return !option->power_of_two || __builtin_popcountll((uint64_t)*value) == 1 ||
           gc_refuse(error, "'%s' is not a power of two", text);
}

/* `setting` is one `key=value`, and `given` says which keys have come already. */
static bool parse_setting(const gc_option *options, char *setting, gc_args *args, bool *given,
                          gc_error *error) {
    size_t count = gc_option_count(options), index = 0;
    if (count == 0)
        return gc_refuse(error, "unknown option '%s': it takes none", setting);
    char *value = strchr(setting, '=');
    if (value)
        *value++ = '\0';
    const char *names[GC_MAX_OPTIONS];
    for (size_t i = 0; i < count; i++)
        names[i] = options[i].name;
    while (index < count && strcmp(names[index], setting) != 0)
        index++;
    if (index == count)
        return gc_refuse_name(error, "option", setting, names, count);
    if (!value)
        return gc_refuse(error, "option '%s' needs a value, as in %s=VALUE", setting, setting);
    if (given[index])
        return gc_refuse(error, "option '%s' is given twice", setting);
    given[index] = true;
    gc_error cause;
    return gc_parse_option(options + index, value, &args->values[index], &cause) ||
           gc_refuse(error, "option '%s': %s", setting, cause.message);
}

bool gc_parse_args(const gc_option *options, const char *spec, gc_args *args, gc_error *error) {
    *args = gc_default_args(options);
    bool given[GC_MAX_OPTIONS] = {false};
    size_t name_length = strcspn(spec, ":");
    for (const char *at = spec + name_length; *at;) {
        size_t length = strcspn(++at, ":");
        char setting[MAX_SETTING];
        gc_error cause;
        bool parsed = length < sizeof setting ||
                      gc_refuse(&cause, "an option is over %d characters long", MAX_SETTING - 1);
        if (parsed) {
            memcpy(setting, at, length);
            setting[length] = '\0';
            parsed = parse_setting(options, setting, args, given, &cause);
        }
        if (!parsed)
            return gc_refuse(error, "%.*s: %s", name_length < 64 ? (int)name_length : 64, spec,
                             cause.message);
        at += length;
    }
    return true;
}

void gc_format_option(const gc_option *option, int64_t value, char *out, size_t size) {
    if (option->kind == GC_OPTION_CHOICE) {
        choice_list list;
        split_choices(option, &list);
        snprintf(out, size, "%s", (uint64_t)value < list.count ? list.names[value] : "?");
    } else if (option->fallback == GC_AUTO && value == GC_AUTO) {
        snprintf(out, size, "auto");
    } else if (option->kind == GC_OPTION_SIZE) {
        gc_format_size((uint64_t)value, out, size);
    } else if (option->kind == GC_OPTION_TIME && value) {
        gc_format_time(value, out, size);
    } else if (option->kind == GC_OPTION_FRACTION) {
        format_fraction(value, out, size);
    } else {
        snprintf(out, size, "%" PRId64, value);
    }
}

void gc_format_spec(const char *name, const gc_option *options, const gc_args *args, char *out,
                    size_t size) {
    snprintf(out, size, "%s", name);
    for (size_t i = 0; i < gc_option_count(options); i++) {
        if (options[i].added_later && args->values[i] == options[i].fallback)
            continue;
        char value[MAX_SETTING];
        gc_format_option(options + i, args->values[i], value, sizeof value);
        size_t used = strlen(out);
        snprintf(out + used, size - used, ":%s=%s", options[i].name, value);
    }
}
