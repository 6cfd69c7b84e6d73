#include "languages/js/text/unicode.h"

#include "languages/held.h"

#include <stdlib.h>
#include <string.h>
#include <unicase.h>
#include <unictype.h>
#include <uninorm.h>
#include <unistr.h>

bool js_is_space(js_char c) {
    if (c < 128)
        return c == ' ' || (c >= '\t' && c <= '\r');
    return c == 0xFEFF || js_ends_line(c) ||
           uc_is_general_category_withtable(c, UC_CATEGORY_MASK_Zs);
}

bool js_starts_identifier(uint32_t c) {
    if (c < 128)
        return c == '$' || c == '_' || (c | 0x20) - 'a' < 26;
    return uc_is_property_id_start(c);
}

bool js_continues_identifier(uint32_t c) {
    if (c < 128)
        return c == '$' || c == '_' || js_digit_value((js_char)c) < 36;
    return c == 0x200C || c == 0x200D || uc_is_property_id_continue(c);
}

int js_hex_at(js_text text, size_t at, size_t count) {
    unsigned value = 0;
    for (size_t i = at; i < at + count; i++) {
        if (i >= text.length || js_digit_value(text.chars[i]) >= 16)
            return -1;
        value = value * 16 + js_digit_value(text.chars[i]);
    }
    return (int)value;
}

js_text js_trimmed(js_text text) {
    while (text.length && js_is_space(text.chars[0]))
        text.chars++, text.length--;
    while (text.length && js_is_space(text.chars[text.length - 1]))
        text.length--;
    return text;
}

bool js_text_is(js_text text, const char *ascii) {
    for (size_t i = 0; i < text.length; i++)
        if (!ascii[i] || text.chars[i] != (js_char)ascii[i])
            return false;
    return !ascii[text.length];
}

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15u;
    return hash ^ hash >> 32;
}

/* Four units at a time. The last four may overlap those before them. */
uint32_t js_text_hash(js_text text) {
    const js_char *c = text.chars;
    uint64_t hash = text.length * 0xC2B2AE3D27D4EB4Fu, word = 0;
    if (text.length >= 4) {
        for (size_t i = 0; i + 4 < text.length; i += 4) {
            memcpy(&word, c + i, sizeof word);
            hash = mix(hash, word);
        }
        memcpy(&word, c + text.length - 4, sizeof word);
    } else if (text.length) {
        word = c[0] | (uint64_t)c[text.length / 2] << 16 | (uint64_t)c[text.length - 1] << 32;
    }
    uint32_t folded = (uint32_t)mix(mix(hash, word), 0);
    return folded ? folded : 1;
}

size_t js_to_utf8(js_text *text, char *bytes, size_t size) {
    size_t used = 0;
    while (text->length) {
        ucs4_t c;
        bool lone = u16_mbtoucr(&c, text->chars, text->length) < 0;
        int count = u8_uctomb((uint8_t *)bytes + used, c, (int)(size - used - 1));
        if (count < 0)
            break;
        size_t units = !lone && c > 0xFFFF ? 2 : 1;
        used += (size_t)count;
        text->chars += units;
        text->length -= units;
    }
    bytes[used] = '\0';
    return used;
}

size_t js_from_utf8(const char *bytes, size_t length, js_char *chars) {
    size_t count = 0;
    for (size_t at = 0; at < length;) {
        ucs4_t c;
        at += (size_t)u8_mbtouc(&c, (const uint8_t *)bytes + at, length - at);
        count += (size_t)u16_uctomb(chars + count, c, 2);
    }
    return count;
}

typedef js_char eight_units __attribute__((vector_size(16)));

size_t js_find_unit(js_text text, js_char unit) {
    size_t at = 0;
    for (; at + 8 <= text.length; at += 8) {
        eight_units units;
        uint64_t equal[2];
        memcpy(&units, text.chars + at, sizeof units);
        units = (eight_units)(units == unit);
        memcpy(equal, &units, sizeof equal);
        if (equal[0] | equal[1])
            return at + (equal[0] ? 0 : 4) + (size_t)__builtin_ctzll(equal[!equal[0]]) / 16;
    }
    for (; at < text.length; at++)
        if (text.chars[at] == unit)
            return at;
    return JS_NOT_FOUND;
}

/* The C library's search takes linear time, but may find the bytes at an odd place. */
static size_t find_long_text(js_text text, js_text part, size_t start) {
    const char *bytes = (const char *)text.chars;
    for (size_t at = 2 * start; at < 2 * text.length; at++) {
        const char *found = memmem(bytes + at, 2 * text.length - at, part.chars, 2 * part.length);
        if (!found)
            break;
        if ((at = (size_t)(found - bytes)) % 2 == 0)
            return at / 2;
    }
    return JS_NOT_FOUND;
}

size_t js_find_text(js_text text, js_text part, size_t start) {
    if (part.length > 64)
        return find_long_text(text, part, start);
    if (!part.length)
        return start <= text.length ? start : JS_NOT_FOUND;
    for (size_t at = start, last = part.length - 1; at + last < text.length; at++) {
        js_text starts = {text.chars + at, text.length - last - at};
        size_t skipped = js_find_unit(starts, part.chars[0]);
        if (skipped == JS_NOT_FOUND)
            break;
        at += skipped;
        if (text.chars[at + last] == part.chars[last] && js_has_text_at(text, part, at))
            return at;
    }
    return JS_NOT_FOUND;
}

size_t js_find_last_text(js_text text, js_text part, size_t start) {
    for (size_t at = start + 1; at-- > 0;)
        if (at + part.length <= text.length && js_has_text_at(text, part, at))
            return at;
    return JS_NOT_FOUND;
}

static bool changes_case(js_char c, js_transformation how) {
    return how < JS_NFC && (unsigned)c - (how == JS_UPPER_CASE ? 'a' : 'A') < 26;
}

bool js_is_ascii_unchanged(js_text text, js_transformation how) {
    for (size_t i = 0; i < text.length; i++)
        if (text.chars[i] >= 128 || changes_case(text.chars[i], how))
            return false;
    return true;
}

static bool transform_ascii(js_text text, js_transformation how, js_char *out) {
    unsigned all = 0;
    for (size_t i = 0; i < text.length; i++) {
        all |= text.chars[i];
        out[i] = changes_case(text.chars[i], how) ? text.chars[i] ^ 0x20 : text.chars[i];
    }
    return all < 128;
}

/* The result comes from malloc. */
static js_char *transform_well_formed(js_text text, js_transformation how, size_t *length) {
    if (how < JS_NFC)
        return (how == JS_UPPER_CASE ? u16_toupper : u16_tolower)(text.chars, text.length, "", NULL,
                                                                  NULL, length);
    const uninorm_t forms[] = {UNINORM_NFC, UNINORM_NFD, UNINORM_NFKC, UNINORM_NFKD};
    return u16_normalize(forms[how - JS_NFC], text.chars, text.length, NULL, length);
}

/* The library would replace a lone surrogate, so it is given what lies between them. */
size_t js_transform(js_text text, js_transformation how, js_char *out, size_t room) {
    if (room == text.length && transform_ascii(text, how, out))
        return room;
    size_t length = 0;
    for (const js_char *at = text.chars, *end = at + text.length; at < end;) {
        const js_char *lone = u16_check(at, (size_t)(end - at));
        size_t count = lone == at ? 1 : (size_t)((lone ? lone : end) - at), made = 1;
        js_char *changed = NULL;
        if (lone != at && !(changed = transform_well_formed((js_text){at, count}, how, &made)))
            return JS_NOT_FOUND;
        if (length + made <= room)
            memcpy(out + length, changed ? changed : at, made * sizeof *out);
        held_note(0, made * sizeof *changed); /* for the peak: the library took it */
        held_note(made * sizeof *changed, 0);
        free(changed);
        at += count, length += made;
    }
    return length;
}
