/* Looking at a page in headless Chromium. */
#pragma once

#include <criterion/criterion.h>

#include "harness/base/base.h"

#define skip_without(name)                                                                         \
    do {                                                                                           \
        if (!program_is_installed(name))                                                           \
            cr_skip_test("%s is not installed", name);                                             \
    } while (0)

/* The document, after a script of the test's own has run at its end. The page is opened away from
 * its folder, so it must need no other file. Freed by leave_temporary_folder. */
const char *page_after_script(const char *path, const char *script);

enum {
    DESKTOP_WIDTH = 1280,
    PHONE_WIDTH = 390
};

/* A list, to free, of the value of a JavaScript expression in the page at each of those widths. */
json_t *value_at_both_widths(const char *path, const char *expression);
