/* The flags and the syntax of regular expressions. */
#pragma once

#include "languages/js/text/unicode.h"

enum {
    JS_HAS_INDICES = 1,
    JS_GLOBAL = 2,
    JS_IGNORE_CASE = 4,
    JS_MULTILINE = 8,
    JS_DOT_ALL = 16,
    JS_UNICODE = 32,
    JS_UNICODE_SETS = 64,
    JS_STICKY = 128,
    JS_EITHER_UNICODE = JS_UNICODE | JS_UNICODE_SETS
};

#define JS_FLAG_LETTERS "dgimsuvy" /* in the order of their bits */

/* These two give NULL, or what is wrong. */
const char *js_parse_flags(js_text text, unsigned *flags);
const char *js_check_pattern(js_text pattern, unsigned flags);
