/* Characters. Text is in UTF-16 code units, and the tables are libunistring's. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef uint16_t js_char;

typedef struct {
    const js_char *chars;
    size_t length;
} js_text;

bool js_is_space(js_char c); /* white space, or the end of a line */
bool js_starts_identifier(uint32_t c);
bool js_continues_identifier(uint32_t c);

static inline bool js_ends_line(js_char c) {
    return c == '\n' || c == '\r' || c == 0x2028 || c == 0x2029;
}

static inline bool js_is_digit(js_char c) {
    return c >= '0' && c <= '9';
}

static inline bool js_is_lead_surrogate(uint32_t c) {
    return c - 0xD800 < 0x400;
}

static inline bool js_is_trail_surrogate(uint32_t c) {
    return c - 0xDC00 < 0x400;
}

static inline uint32_t js_join_surrogates(uint32_t lead, uint32_t trail) {
    return 0x10000 + ((lead - 0xD800) << 10) + (trail - 0xDC00);
}

/* The code point that starts at `at`. */
static inline uint32_t js_code_point_at(js_text text, size_t at) {
    js_char c = text.chars[at];
    bool is_pair = js_is_lead_surrogate(c) && at + 1 < text.length &&
                   js_is_trail_surrogate(text.chars[at + 1]);
    return is_pair ? js_join_surrogates(c, text.chars[at + 1]) : c;
}

static inline size_t js_units_in(uint32_t c) {
    return c > 0xFFFF ? 2 : 1;
}

/* Writes one unit or two, and returns how many. */
static inline size_t js_encode_utf16(uint32_t c, js_char out[2]) {
    if (c <= 0xFFFF) {
        out[0] = (js_char)c;
        return 1;
    }
    out[0] = (js_char)(0xD800 + ((c - 0x10000) >> 10));
    out[1] = (js_char)(0xDC00 + (c & 0x3FF));
    return 2;
}

static inline bool js_is_among(uint32_t c, const char *ascii) {
    return c && c < 128 && strchr(ascii, (int)c);
}

/* In radix 36. What is no digit gives 36. */
static inline unsigned js_digit_value(js_char c) {
    unsigned letter = (c | 0x20u) - 'a';
    return js_is_digit(c) ? (unsigned)c - '0' : letter < 26 ? letter + 10 : 36;
}

/* The value of `count` hexadecimal digits at `at`, or -1. */
int js_hex_at(js_text text, size_t at, size_t count);

static inline int js_compare_texts(js_text a, js_text b) {
    for (size_t i = 0; i < a.length && i < b.length; i++)
        if (a.chars[i] != b.chars[i])
            return a.chars[i] < b.chars[i] ? -1 : 1;
    return (a.length > b.length) - (a.length < b.length);
}

static inline bool js_same_text(js_text a, js_text b) {
    return a.length == b.length &&
           (!a.length || memcmp(a.chars, b.chars, a.length * sizeof(js_char)) == 0);
}

js_text js_trimmed(js_text text);
bool js_text_is(js_text text, const char *ascii);
uint32_t js_text_hash(js_text text); /* never 0 */

/* Converts as much as fits in `size` bytes with a NUL, and moves `text` past it. Returns the number
 * of bytes. A lone surrogate becomes U+FFFD. */
size_t js_to_utf8(js_text *text, char *bytes, size_t size);

/* `chars` has room for `length` units. Returns their number. A bad byte becomes U+FFFD. */
size_t js_from_utf8(const char *bytes, size_t length, js_char *chars);

#define JS_NOT_FOUND SIZE_MAX

size_t js_find_unit(js_text text, js_char unit);

/* There must be room for `part` from `at` on. */
static inline bool js_has_text_at(js_text text, js_text part, size_t at) {
    return !part.length ||
           (text.chars[at] == part.chars[0] &&
            (part.length == 1 || js_same_text((js_text){text.chars + at, part.length}, part)));
}

/* Where `part` first starts from `start` on, or last starts up to it. */
size_t js_find_text(js_text text, js_text part, size_t start);
size_t js_find_last_text(js_text text, js_text part, size_t start);

typedef enum {
    JS_LOWER_CASE,
    JS_UPPER_CASE,
    JS_NFC,
    JS_NFD,
    JS_NFKC,
    JS_NFKD
} js_transformation;

/* A quick way to know that there is nothing to do. */
bool js_is_ascii_unchanged(js_text text, js_transformation how);

/* Returns the result's length, and writes what fits in `room`. JS_NOT_FOUND if memory ran out. */
size_t js_transform(js_text text, js_transformation how, js_char *out, size_t room);
