/* Looking at a page in headless Chromium and Firefox. */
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

#define CHROMIUM "chromium"
#define FIREFOX "firefox-esr"

typedef enum {
    DESKTOP,    /* 1280 by 844 */
    PHONE,      /* 390 by 844 */
    PHONE_SIDE, /* 844 by 390 */
    SCREEN_COUNT
} screen;

/* A list, to free, of the value of a JavaScript expression in the page on each of the first so many
 * screens. */
json_t *value_on_screens(const char *browser, const char *path, size_t screens,
                         const char *expression);
