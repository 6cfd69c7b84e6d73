/* Matching regular expressions. Compiled patterns lie outside the heap, in a cache of bounded size.
 * Nothing here allocates on the heap, so every text may lie there. */
#pragma once

#include "languages/js/text/pattern.h"

#define JS_NO_CAPTURE UINT32_MAX

typedef struct js_matcher js_matcher;

/* Names a compiled pattern for as long as the cache keeps it. 0 names none, and none is reused. */
typedef uint64_t js_ticket;

typedef struct {
    size_t groups;           /* with the whole match as the first; 0 if there was no match */
    const uint32_t *offsets; /* a start and an end for each, good until the next match is found */
} js_match;

js_matcher *js_new_matcher(void); /* or NULL */
void js_free_matcher(js_matcher *matcher);

/* `hash` is the pattern's. The first gives 0 if it is not in the cache. The second then compiles
 * it, and gives 0 on a fault. */
js_ticket js_find_pattern(const js_matcher *matcher, js_text pattern, uint32_t hash,
                          unsigned flags);
js_ticket js_compile_pattern(js_matcher *matcher, js_text pattern, uint32_t hash, unsigned flags);
bool js_is_compiled(const js_matcher *matcher, js_ticket ticket);

/* The first match from `start` on, which is within the subject, or if `sticky` one just there. On a
 * fault there is no match. */
js_match js_match_pattern(js_matcher *matcher, js_ticket ticket, js_text subject, size_t start,
                          bool sticky);

/* Why the last compiling or matching could not be done, or NULL. */
const char *js_matcher_fault(const js_matcher *matcher);

/* The last one that was found. */
js_match js_last_match(const js_matcher *matcher);

/* A name for each group, empty where it has none, or NULL if no group has one. They are good until
 * another pattern is compiled. */
const js_text *js_group_names(const js_matcher *matcher, js_ticket ticket);
