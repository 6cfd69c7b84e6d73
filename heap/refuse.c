/* Errors for bad settings, with a suggestion where a name is misspelt. */
#include "gclab/options.h"
#include "heap/extremes.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define MAX_NAME 64

bool gc_refuse(gc_error *error, const char *format, ...) {
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return false;
}

/* Levenshtein's distance, ignoring case. */
static size_t edit_distance(const char *a, const char *b) {
    size_t a_length = strnlen(a, MAX_NAME), b_length = strnlen(b, MAX_NAME), row[MAX_NAME + 1];
    for (size_t j = 0; j <= MAX_NAME; j++)
        row[j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= b_length; j++) {
            bool differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            size_t best = smaller(diagonal + differ, smaller(row[j], row[j - 1]) + 1);
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row[b_length];
}

static const char *nearest(const char *given, const char *const *valid, size_t count) {
    const char *best = NULL;
    size_t best_distance = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        /* A name cut short is nearer than its missing letters suggest. */
        bool abbreviates = strlen(given) >= 3 && strstr(valid[i], given);
        size_t distance = smaller(edit_distance(given, valid[i]), abbreviates ? 1 : SIZE_MAX);
        if (distance < best_distance) {
            best = valid[i];
            best_distance = distance;
        }
    }
    return best;
}

bool gc_refuse_name(gc_error *error, const char *what, const char *given, const char *const *valid,
                    size_t count) {
    if (!error || count == 0)
        return gc_refuse(error, "unknown %s '%.200s'", what, given);
    gc_refuse(error, "unknown %s '%.200s'; did you mean '%s'? Valid:", what, given,
              nearest(given, valid, count));
    for (size_t i = 0; i < count; i++) {
        size_t used = strlen(error->message);
        snprintf(error->message + used, sizeof error->message - used, "%s %s", i ? "," : "",
                 valid[i]);
    }
    return false;
}
