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
    free(chosen->arguments.items);
    free(chosen->collectors.items);
    free(chosen->plugins.items);
    free(chosen->growth_rules.items);
    free(chosen->heaps.items);
    free(chosen->frames.items);
}
