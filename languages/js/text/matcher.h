/* Matching with PCRE2. Compiled patterns lie outside the heap, in a cache of a fixed size. */
#pragma once

#include "languages/js/text/pattern.h"

#define JS_NO_CAPTURE SIZE_MAX

typedef struct js_matcher js_matcher;

typedef struct {
    size_t groups;         /* with the whole match as the first; 0 if there was no match */
    const size_t *offsets; /* a start and an end for each, good until the next match */
    const char *fault;     /* if matching could not be done */
} js_match;

/* `*matcher` starts as NULL. The pattern has passed js_check_pattern, and `hash` is its hash.
 * Nothing here allocates on the heap, so both texts may lie there. */
js_match js_match_pattern(js_matcher **matcher, js_text pattern, uint32_t hash, unsigned flags,
                          js_text subject, size_t start);
void js_free_matcher(js_matcher *matcher);
