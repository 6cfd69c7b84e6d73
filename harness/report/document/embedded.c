#include "harness/report/document/embedded.h"

static const struct {
    const char *name, *contents;
} templates[] = {
#include "templates.inc"
};

const char *embedded_file(const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(templates); i++)
        if (g_str_equal(templates[i].name, name))
            return templates[i].contents;
    exit(fail(STATUS_FAILED, "this build lacks the template %s", name));
}
