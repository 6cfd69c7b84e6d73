/* The three levels of the Unicode Collation Algorithm: letters, then accents, then case. The
 * weights give its default order for ASCII and the common Latin letters. Other characters go by
 * their kind, and then by their code. */
#include "languages/js/text/collation.h"

#include <unicase.h>
#include <unictype.h>

enum {
    BASE,
    ACCENT,
    CASE,
    LEVELS
};

/* The kinds of base weight, in order. */
enum {
    SPACE = 1 << 24,
    PUNCTUATION = 2 << 24,
    SYMBOL = 3 << 24,
    CURRENCY = 4 << 24,
    DIGIT = 5 << 24,
    LETTER = 6 << 24
};

/* The weights of the last level. Those of an expansion are one more. */
enum {
    SMALL = 1,
    CAPITAL = 3
};

/* A weight of 0 is none. */
typedef struct {
    uint32_t weights[LEVELS];
} element;

typedef struct {
    js_text text;
    size_t at, number_end;
    const js_char *expansion; /* what is left of one */
    uint32_t expansion_case;
} reader;

/* Its place in a list, or if it is not there, a later one by its code. */
static uint32_t rank(uint32_t c, const js_char *list) {
    uint32_t i = 0;
    while (list[i] && list[i] != c)
        i++;
    return list[i] ? i : 128 + c;
}

static uint32_t accent_weight(uint32_t mark) {
    return 2 + rank(mark, u"\u0301\u0300\u0306\u0302\u030C\u030A\u0308\u030B\u0303\u0307\u0338"
                          u"\u0327\u0328\u0304\u0335");
}

static bool is_of(uint32_t c, uint32_t categories) {
    return uc_is_general_category_withtable(c, categories);
}

/* For a small letter, or anything else but a mark. */
static uint32_t base_weight(uint32_t c) {
    if (c - 'a' < 26 || is_of(c, UC_CATEGORY_MASK_L))
        return LETTER + (c == u'ı' ? 2 * 'i' + 1 : 2 * c);
    if (is_of(c, UC_CATEGORY_MASK_Nd))
        return DIGIT + (uint32_t)uc_decimal_value(c);
    if (c - '\t' < 5 || is_of(c, UC_CATEGORY_MASK_Z))
        return SPACE + c;
    if (is_of(c, UC_CATEGORY_MASK_Cc | UC_CATEGORY_MASK_Cf))
        return 0;
    if (is_of(c, UC_CATEGORY_MASK_P))
        return PUNCTUATION + rank(c, u"_-‐–—,;:!¡?¿.…·'‘’\"“”«»()[]{}§¶@*/\\&#%");
    if (is_of(c, UC_CATEGORY_MASK_Sc))
        return CURRENCY + rank(c, u"¤¢$£¥");
    if (is_of(c, UC_CATEGORY_MASK_S))
        return SYMBOL + rank(c, u"`´¨^¯°©®+±÷×<=>¬|¦~");
    return LETTER + 2 * c;
}

/* What sorts as other characters, though NFD leaves it whole. */
static const js_char *expansion_of(uint32_t c) {
    static const js_char expansions[][5] = {
        u"ßss",      u"æa\u036Fe", u"œo\u036Fe", u"øo\u0338", u"đd\u0335", u"ðd\u036F",
        u"ħh\u0335", u"łl\u0335",  u"ĳij",       u"ﬁfi",      u"ﬂfl",      u"ªa",
        u"ºo",       u"¹1",        u"²2",        u"³3",       u"ςσ",       u"\u00A0 "};
    for (size_t i = 0; c >= 128 && i < sizeof expansions / sizeof *expansions; i++)
        if (expansions[i][0] == c)
            return expansions[i] + 1;
    return NULL;
}

static element element_of(uint32_t small, uint32_t case_weight, js_collation how) {
    if (small >= 128 && is_of(small, UC_CATEGORY_MASK_Mn))
        return (element){{0, accent_weight(small), how.ignore_accents ? 0 : SMALL}};
    uint32_t base = base_weight(small);
    if (!base || (how.ignore_punctuation && base < SYMBOL))
        return (element){{0}};
    return (element){{base, 1, how.upper_first ? 2 * CAPITAL - case_weight : case_weight}};
}

/* A number is its count of digits, and then those digits. */
static element begin_number(reader *r) {
    const js_char *chars = r->text.chars;
    for (r->number_end = r->at;
         r->number_end < r->text.length && js_is_digit(chars[r->number_end]);)
        r->number_end++;
    while (r->at + 1 < r->number_end && chars[r->at] == '0')
        r->at++;
    size_t digits = r->number_end - r->at;
    return (element){{DIGIT + (digits < 1 << 24 ? (uint32_t)digits : (1 << 24) - 1)}};
}

static element next_element(reader *r, js_collation how) {
    if (*r->expansion)
        return element_of(*r->expansion++, r->expansion_case, how);
    uint32_t c = js_code_point_at(r->text, r->at);
    if (how.numeric && c - '0' < 10 && r->at >= r->number_end)
        return begin_number(r);
    r->at += js_units_in(c);
    uint32_t small = c - 'A' < 26 ? c | 0x20 : c < 128 ? c : uc_tolower(c);
    const js_char *expansion = expansion_of(small);
    if (!expansion)
        return element_of(small, small == c ? SMALL : CAPITAL, how);
    r->expansion = expansion;
    r->expansion_case = (small == c ? SMALL : CAPITAL) + (how.ignore_accents ? 0u : 1u);
    return (element){{0}};
}

/* 0 at the end. */
static uint32_t next_weight(reader *r, int level, js_collation how) {
    uint32_t weight = 0;
    while (!weight && (*r->expansion || r->at < r->text.length))
        weight = next_element(r, how).weights[level];
    return weight;
}

static int compare_level(js_text a, js_text b, int level, js_collation how) {
    reader first = {.text = a, .expansion = u""}, second = {.text = b, .expansion = u""};
    for (;;) {
        uint32_t x = next_weight(&first, level, how), y = next_weight(&second, level, how);
        if (x != y || !x)
            return (x > y) - (x < y);
    }
}

int js_collate(js_text a, js_text b, js_collation how) {
    int order = compare_level(a, b, BASE, how);
    if (!order && !how.ignore_accents)
        order = compare_level(a, b, ACCENT, how);
    if (!order && !how.ignore_case)
        order = compare_level(a, b, CASE, how);
    return order;
}
