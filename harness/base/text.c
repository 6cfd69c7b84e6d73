#include "harness/base/text.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_NAMES = 20
};

static char *room_for(text *to, size_t length) {
    if (!to->chars || to->length + length >= to->capacity) {
        to->capacity = 2 * (to->length + length) + 32;
        to->chars = must_realloc(to->chars, to->capacity, 1);
    }
    return to->chars + to->length;
}

void text_add_bytes(text *to, const char *bytes, size_t length) {
    memcpy(room_for(to, length), bytes, length);
    to->length += length;
    to->chars[to->length] = '\0';
}

void text_add(text *to, const char *string) {
    text_add_bytes(to, string, strlen(string));
}

void text_add_char(text *to, char c) {
    text_add_bytes(to, &c, 1);
}

void text_addv(text *to, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    char *end = room_for(to, 0);
    size_t room = to->capacity - to->length;
    int written = vsnprintf(end, room, format, arguments);
    size_t length = written > 0 ? (size_t)written : 0;
    if (length >= room)
        vsnprintf(room_for(to, length), length + 1, format, again);
    to->length += length;
    va_end(again);
}

void text_addf(text *to, const char *format, ...) {
    TEXT_ADD_ARGUMENTS(to, format);
}

/* 0 for a stray byte, an overlong form, a surrogate or a code past U+10FFFF. */
static size_t utf8_length(const unsigned char *at) {
    if (at[0] < 0x80)
        return 1;
    if (at[0] < 0xC2 || at[0] > 0xF4)
        return 0;
    unsigned lowest = at[0] == 0xE0 ? 0xA0 : at[0] == 0xF0 ? 0x90 : 0x80;
    unsigned highest = at[0] == 0xED ? 0x9F : at[0] == 0xF4 ? 0x8F : 0xBF;
    if (at[1] < lowest || at[1] > highest)
        return 0;
    size_t length = at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
    for (size_t i = 2; i < length; i++)
        if ((at[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

void text_add_utf8(text *to, const char *string) {
    while (*string) {
        size_t valid = 0, length;
        while (string[valid] && (length = utf8_length((const unsigned char *)string + valid)))
            valid += length;
        text_add_bytes(to, string, valid);
        string += valid;
        if (*string) {
            text_add(to, "\xEF\xBF\xBD");
            string++;
        }
    }
}

void text_add_shell_word(text *to, const char *string) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=%:,./@";
    if (*string && *string != '=' && !string[strspn(string, plain)]) {
        text_add(to, string);
        return;
    }
    text_add_char(to, '\'');
    for (; *string; string++) {
        if (*string == '\'')
            text_add(to, "'\\''");
        else
            text_add_char(to, *string);
    }
    text_add_char(to, '\'');
}

const char *text_string(const text *of) {
    return of->chars ? of->chars : "";
}

char *text_take(text *from) {
    char *chars = from->chars ? from->chars : must_alloc(1, 1);
    *from = (text){0};
    return chars;
}

void text_free(text *of) {
    free(of->chars);
    *of = (text){0};
}

bool same_string(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

bool starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *string, const char *suffix) {
    size_t whole = strlen(string), tail = strlen(suffix);
    return whole >= tail && same_string(string + whole - tail, suffix);
}

void split_string(const char *string, char separator, string_list *pieces) {
    for (;;) {
        const char *end = strchrnul(string, separator);
        LIST_PUSH(*pieces, copy_bytes(string, (size_t)(end - string)));
        if (!*end)
            return;
        string = end + 1;
    }
}

void text_add_names(text *to, const char *const *names, size_t count) {
    for (size_t i = 0; i < count && i < MOST_NAMES; i++)
        text_addf(to, "%s%s", i == 0 ? "" : i + 1 == count ? " and " : ", ", names[i]);
    if (count > MOST_NAMES)
        text_addf(to, " and %zu more", count - MOST_NAMES);
}
