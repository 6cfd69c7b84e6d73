#include "harness/cli/settings.h"

settings default_settings(void) {
    return (settings){
        .conditions = DEFAULT_CONDITIONS,
        .runs = 10,
        .precision = 0.03,
        .budget_ns = INT64_C(60000000000),
        .seed = 1,
        .slowdown = 1,
        .page_words = 1024,
    };
}

void settings_free(settings *chosen) {
    string_list_free(&chosen->arguments);
    string_list_free(&chosen->collectors);
    string_list_free(&chosen->plugins);
    string_list_free(&chosen->growth_rules);
    free(chosen->heaps.items);
    free(chosen->frames.items);
    char *strings[] = {chosen->command_line, chosen->out,
                       chosen->pauses,       chosen->output,
                       chosen->baseline,     chosen->emit_jobs,
                       chosen->d1,           chosen->ll,
                       chosen->machine,      chosen->conditions.ballast.path};
    for (size_t i = 0; i < COUNT_OF(strings); i++)
        free(strings[i]);
}
