/* Growable text. {0} is an empty one. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>

#include "harness/base/alloc.h"

typedef struct {
    char *chars; /* NUL-terminated, or NULL before the first addition: see text_string */
    size_t length, capacity;
} text;

void text_add(text *to, const char *string);
void text_add_char(text *to, char c);
void text_add_bytes(text *to, const char *bytes, size_t length);
void text_addf(text *to, const char *format, ...) PRINTF_LIKE(2);
void text_addv(text *to, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* In a function that ends in (format, ...): adds the result. */
#define TEXT_ADD_ARGUMENTS(to, format)                                                             \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        text_addv(to, format, arguments);                                                          \
        va_end(arguments);                                                                         \
    } while (0)

/* Adds the string with U+FFFD for each byte that is not UTF-8, as a file's name may have. */
void text_add_utf8(text *to, const char *string);

/* Adds the string as one word of a POSIX shell command, quoted only if it must be. */
void text_add_shell_word(text *to, const char *string);

const char *text_string(const text *of) __attribute__((returns_nonnull));

/* Hands the characters to the caller, who frees them, and leaves the text empty. */
char *text_take(text *from) __attribute__((returns_nonnull));
void text_free(text *of);

bool same_string(const char *a, const char *b);
bool starts_with(const char *string, const char *prefix);
bool ends_with(const char *string, const char *suffix);

/* Appends each piece between separators, empty ones too. */
void split_string(const char *string, char separator, string_list *pieces);

/* Adds "a, b and c". */
void text_add_names(text *to, const char *const *names, size_t count);
