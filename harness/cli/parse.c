/* From a command line to settings. */
#include "harness/cli/cli.h"

typedef struct {
    const char *const *next, *const *end;
} word_stream;

settings default_settings(void) {
    return (settings){
        .conditions = DEFAULT_CONDITIONS,
        .precision = 0.03,
        .budget_ns = INT64_C(60000000000),
        .seed = 1,
        .page_words = 1024,
    };
}

void settings_free(settings *chosen) {
    free(chosen->arguments.items);
    free(chosen->job_flags.items);
    free(chosen->collectors.items);
    free(chosen->plugins.items);
    free(chosen->growth_rules.items);
    free(chosen->heaps.items);
    free(chosen->frames.items);
}

static bool accepts(const command *chosen, size_t id) {
    uint64_t accepted = chosen ? chosen->flags | FLAG_BIT(HELP) | FLAG_BIT(VERSION) : UINT64_MAX;
    return accepted >> id & 1;
}

static bool choose_command(const char *name, settings *chosen, problem *why) {
    for (chosen->command = commands; chosen->command->name; chosen->command++)
        if (same_name(chosen->command->name, name))
            return true;
    chosen->command = NULL;
    g_autofree string_list valid = {0};
    for (const command *row = commands; row->name; row++)
        LIST_PUSH(valid, row->name);
    return refuse_name(why, "command", name, &valid);
}

static bool take_argument(const char *word, settings *chosen, problem *why) {
    if (chosen->command)
        LIST_PUSH(chosen->arguments, intern(word));
    else if (g_str_equal(word, "help"))
        chosen->help = true;
    else
        return choose_command(word, chosen, why);
    return true;
}

static const flag *find_flag(const char *name, const command *chosen, problem *why) {
    for (const flag *row = flags; row < flags + FLAG_COUNT; row++)
        if ((g_str_has_prefix(name, "--") && same_name(row->name, name)) ||
            (row->letter && g_str_equal(row->letter, name)))
            return row;
    if (same_name(name, "--collectors"))
        return &flags[FLAG_COLLECTORS];
    g_autofree string_list valid = {0};
    for (size_t id = 0; id < FLAG_COUNT; id++)
        if (accepts(chosen, id))
            LIST_PUSH(valid, flags[id].name);
    refuse_name(why, "option", name, &valid);
    return NULL;
}

/* `attached` is the value in --flag=VALUE or -cVALUE, or NULL. */
static bool read_flag(const flag *row, const char *name, const char *attached, word_stream *words,
                      settings *chosen, problem *why) {
    const char *value = attached;
    if (!row->value && value)
        return bad_input(why, "%s takes no value", name);
    if (row->value && !value && words->next < words->end && !g_str_has_prefix(*words->next, "--"))
        value = *words->next++;
    if (row->value && (!value || !*value))
        return bad_input(why, "%s needs a value: %s %s", name, name, row->value);
    uint64_t bit = UINT64_C(1) << (row - flags);
    chosen->given |= bit;
    if (!(bit & (FLAG_BIT(HEAP) | FLAG_BIT(MEMORY) | FLAG_BIT(OUT) | FLAG_BIT(EMIT_JOBS) |
                 FLAG_BIT(JSON))))
        LIST_PUSH(chosen->job_flags,
                  value ? format_string("%s=%s", row->name, shell_word(value)) : row->name);
    return row->read(value, (char *)chosen + row->member, why) ||
           bad_input(why, "%s: %s", name, why->message);
}

static bool is_letter_with_value(const char *word) {
    for (const flag *row = flags; row < flags + FLAG_COUNT; row++)
        if (row->letter && row->value && g_str_has_prefix(word, row->letter))
            return true;
    return false;
}

static bool take_flag(const char *word, word_stream *words, settings *chosen, problem *why) {
    size_t length = is_letter_with_value(word) ? 2 : strcspn(word, "=");
    const char *attached = word[length] ? word + length + (word[length] == '=') : NULL;
    const char *name = first_bytes(word, length);
    const flag *row = find_flag(name, chosen->command, why);
    return row && read_flag(row, name, attached, words, chosen, why);
}

static bool check_flags(const settings *chosen, problem *why) {
    const command *row = chosen->command;
    for (size_t id = 0; id < FLAG_COUNT; id++) {
        const char *name = flags[id].letter ? flags[id].letter : flags[id].name;
        bool given = chosen->given >> id & 1;
        if (given && !accepts(row, id))
            return bad_input(why, "%s does not take %s: see gclab %s --help", row->name, name,
                             row->name);
        if (!given && row->required >> id & 1)
            return bad_input(why, "%s needs %s %s", row->name, name, flags[id].value);
    }
    if (chosen->given & FLAG_BIT(HEAP) && chosen->limits_memory)
        return bad_input(why, "--memory takes the place of --heap: give one of them");
    if (chosen->heaps.count > 1 && !row->several_heaps)
        return bad_input(why, "%s takes one heap size; compare and cache take several", row->name);
    if (chosen->conditions.rates && strchr(chosen->conditions.rates, ',') && !row->several_heaps)
        return bad_input(why, "%s takes one rate; compare takes several", row->name);
    if (chosen->growth_rules.count > 1 && !row->several_heaps)
        return bad_input(why, "%s takes one rule for --grow; compare takes several", row->name);
    if (chosen->growth_rules.count && chosen->heap_map)
        return bad_input(why,
                         "--heap-map draws a heap of a fixed size, so it cannot go with --grow");
    return true;
}

static bool check_arguments(const settings *chosen, problem *why) {
    const command *row = chosen->command;
    size_t count = chosen->arguments.count;
    if (row->takes == TAKES_NOTHING && count > 0)
        return bad_input(why, "%s takes no argument, but was given '%s'", row->name,
                         chosen->arguments.items[0]);
    if (row->takes == TAKES_ONE && count > 1)
        return bad_input(why, "%s takes one %s, but was also given '%s'", row->name, row->argument,
                         chosen->arguments.items[1]);
    if ((row->takes == TAKES_ONE || row->takes == TAKES_SEVERAL) && count == 0)
        return bad_input(why, "%s needs a %s, as in: gclab %s", row->name, row->argument,
                         row->example);
    return true;
}

const char *quoted_command(size_t count, const char *const *words) {
    g_autoptr(GString) line = g_string_new("gclab");
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(line, " %s", shell_word(words[i]));
    return intern(line->str);
}

/* No interval is narrower than the precision, so that must be well inside a gate's margin. */
static void derive_settings(settings *chosen) {
    const double finest = 0.005;
    chosen->is_gated = chosen->given & FLAG_BIT(FAIL_ABOVE);
    chosen->limits_memory = chosen->given & FLAG_BIT(MEMORY);
    chosen->has_timeout = chosen->given & FLAG_BIT(TIMEOUT);
    EACH(heap, chosen->heaps)
        chosen->has_xmin |= heap->is_xmin;
    chosen->counts_collections = chosen->given & FLAG_BIT(COLLECTIONS);
    if (chosen->given & FLAG_BIT(PRECISION))
        return;
    if (chosen->is_gated)
        chosen->precision = MIN(chosen->precision, MAX(chosen->fail_above / 2, finest));
    if (chosen->runs)
        chosen->precision = 0;
}

bool parse_command_line(size_t count, const char *const *words, settings *chosen, problem *why) {
    *chosen = default_settings();
    chosen->conditions.command_line = quoted_command(count, words);
    bool flags_ended = false;
    for (word_stream stream = {words, words + count}; stream.next < stream.end;) {
        const char *word = *stream.next++;
        bool is_flag = !flags_ended && word[0] == '-' && word[1];
        if (is_flag && g_str_equal(word, "--"))
            flags_ended = true;
        else if (!(is_flag ? take_flag(word, &stream, chosen, why)
                           : take_argument(word, chosen, why)))
            return false;
    }
    derive_settings(chosen);
    if (!chosen->command || chosen->help || chosen->version)
        return true;
    return check_flags(chosen, why) && check_arguments(chosen, why);
}
