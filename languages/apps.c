/* The apps: real programs from npm. Each has its driver in js/apps, and is run as any source file
 * is, once the command has fetched its packages. */
#include "languages/bundled.h"
#include "languages/languages.h"

static const gc_option options[] = {{.name = "size",
                                     .summary = "how much work it does",
                                     .kind = GC_OPTION_CHOICE,
                                     .choices = "default|small",
                                     .added_later = true},
                                    {0}};

#define APP(package, about)                                                                        \
    static const gc_workload app_##package = {.name = APP_PREFIX #package,                         \
                                              .summary = (about),                                  \
                                              .group = "apps",                                     \
                                              .options = options,                                  \
                                              .run = run_sources,                                  \
                                              .load_barrier_build = &app_##package};
#include "languages/apps.def"
#undef APP

#define APP(package, about) &app_##package,
static const gc_workload *const apps[] = {
#include "languages/apps.def" // NOLINT(readability-duplicate-include)
    NULL};

const gc_workload *app_at(size_t index) {
    return index < sizeof apps / sizeof *apps ? apps[index] : NULL;
}

bool is_app(const gc_workload *workload) {
    return workload->options == options;
}
