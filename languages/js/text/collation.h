/* Putting texts in the order of a dictionary. */
#pragma once

#include "languages/js/text/unicode.h"

typedef struct {
    bool numeric; /* a run of digits counts as a number */
    bool upper_first, ignore_case, ignore_accents, ignore_punctuation;
} js_collation;

/* -1, 0 or 1, for texts in NFD. */
int js_collate(js_text a, js_text b, js_collation how);
