/* Every line is parsed with a newline after it, which ends each scan without a bounds check. */
#include "traces/garcosim/lines.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BIT(name) (1U << ATTRIBUTE_##name)
#define SHOWN_BYTES 24

static const char letters[] = "TOP#SNCFIVL";
static const char *const meanings[] = {"thread", "object",          "parent", "slot",
                                       "size",   "number of slots", "class",  "field; I may do"};

/* One more than the attribute, so that any other byte gives 0. */
static const unsigned char attribute_after[256] = {
    ['T'] = 1 + ATTRIBUTE_THREAD,   ['O'] = 1 + ATTRIBUTE_OBJECT, ['P'] = 1 + ATTRIBUTE_PARENT,
    ['#'] = 1 + ATTRIBUTE_SLOT,     ['S'] = 1 + ATTRIBUTE_SIZE,   ['N'] = 1 + ATTRIBUTE_SLOTS,
    ['C'] = 1 + ATTRIBUTE_CLASS,    ['F'] = 1 + ATTRIBUTE_FIELD,  ['I'] = 1 + ATTRIBUTE_INDEX,
    ['V'] = 1 + ATTRIBUTE_VOLATILE, ['L'] = 1 + ATTRIBUTE_LOCK};

GC_INLINE bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r';
}

GC_INLINE bool ends_word(char c) {
    return c == '\n' || is_blank(c);
}

GC_INLINE const char *skip_blanks(const char *at) {
    while (is_blank(*at))
        at++;
    return at;
}

/* Quotes the word, in a form that is safe on a terminal. */
static GC_COLD bool refuse_word(gc_error *error, const char *word, const char *cause) {
    char shown[4 * SHOWN_BYTES + 1] = "";
    size_t length = 0, used = 0;
    for (; length < SHOWN_BYTES && !ends_word(word[length]); length++) {
        unsigned char c = (unsigned char)word[length];
        used += (size_t)snprintf(shown + used, sizeof shown - used,
                                 c > ' ' && c <= '~' ? "%c" : "\\x%02X", c);
    }
    return gc_refuse(error, "'%s%s' %s", shown, ends_word(word[length]) ? "" : "...", cause);
}

static GC_COLD bool overflows(const char *digits, const char *end) {
    uint64_t value = 0;
    for (; digits < end; digits++)
        if (__builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, *digits - '0', &value))
            return true;
    return false;
}

static GC_COLD const char *end_of_word(const char *at) {
    while (!ends_word(*at))
        at++;
    return at;
}

/* A value that is no number is a fault only if it is needed, which the whole line decides. */
static bool parse_attributes(trace_line *line, const char *at, gc_error *error) {
    unsigned given = 0;
    line->malformed = 0;
    while (*(at = skip_blanks(at)) != '\n') {
        const char *word = at++;
        unsigned attribute = attribute_after[(unsigned char)*word];
        if (!attribute--)
            return refuse_word(error, word,
                               *word == 'R'
                                   ? "is of an obsolete dialect, which is not supported"
                                   : "is an unknown attribute. Valid: T O P # S N C F I V L");
        uint64_t value = 0;
        for (unsigned digit; (digit = (unsigned)(*at - '0')) < 10; at++)
            value = value * 10 + digit;
        given |= 1U << attribute;
        if (at == word + 1 || !ends_word(*at) || (at - word > 20 && overflows(word + 1, at))) {
            line->malformed |= 1U << attribute;
            line->words[attribute] = word;
            at = end_of_word(at);
        } else {
            line->malformed &= ~(1U << attribute);
            line->values[attribute] = value;
        }
    }
    line->given = given;
    return true;
}

static unsigned needed_attributes(const trace_line *line) {
    switch (line->operation) {
    case 'a':
        return BIT(OBJECT) | BIT(SIZE) | BIT(SLOTS);
    case '+':
    case '-':
        return BIT(OBJECT);
    case 'w':
        return BIT(PARENT) | BIT(SLOT) | BIT(OBJECT);
    case 'c':
        return BIT(CLASS) | BIT(OBJECT) | (line_has(line, ATTRIBUTE_INDEX) ? 0 : BIT(FIELD));
    default:
        return 0;
    }
}

/* Any line's thread is needed, since the next line may have none. */
static GC_COLD bool check_malformed(const trace_line *line, gc_error *error) {
    unsigned used = needed_attributes(line) | BIT(THREAD);
    if (line->operation == 'c')
        used |= line_has(line, ATTRIBUTE_FIELD) ? BIT(FIELD) : BIT(INDEX);
    if (!(used & line->malformed))
        return true;
    const char *word = line->words[__builtin_ctz(used & line->malformed)];
    size_t digits = strspn(word + 1, "0123456789");
    return refuse_word(error, word,
                       digits && ends_word(word[1 + digits])
                           ? "overflows: it is over the limit of 2^64 - 1 for a number"
                           : "needs a value that is all digits");
}

static bool parse_operation(trace_line *line, const char *at, gc_error *error) {
    static const bool is_operation[256] = {
        ['a'] = 1, ['+'] = 1, ['-'] = 1, ['w'] = 1, ['c'] = 1, ['r'] = 1, ['s'] = 1, ['x'] = 1};
    if (!is_operation[(unsigned char)*at] || !ends_word(at[1]))
        return refuse_word(error, at,
                           "is an unknown operation for a GarCoSim trace. Valid: a + - w c r s x");
    line->operation = *at;
    if (!parse_attributes(line, at + 1, error) ||
        (line->malformed && !check_malformed(line, error)))
        return false;
    unsigned missing = needed_attributes(line) & ~line->given;
    return !missing || gc_refuse(error, "'%c' is missing the attribute %c (%s)", line->operation,
                                 letters[__builtin_ctz(missing)], meanings[__builtin_ctz(missing)]);
}

/* A CR is a blank, so a file whose lines end in CR alone would pass for one long comment. */
static bool check_only_line(const char *text, gc_error *error) {
    const char *cr = memchr(text, '\r', (size_t)((const char *)rawmemchr(text, '\n') - text));
    return !cr || *skip_blanks(cr) == '\n' ||
           gc_refuse(error, "the lines end in CR alone: convert them to LF or CRLF");
}

static GC_COLD line_status join_line(line_reader *reader, const char **text, gc_error *error) {
    if (!reader->joined && !(reader->joined = malloc(MAX_LINE_BYTES + 1))) {
        gc_refuse(error, "the system has no memory for a line");
        return LINE_BAD;
    }
    *text = reader->joined;
    for (size_t length = 0;;) {
        size_t left = (size_t)(reader->end - reader->at);
        const char *newline = left ? memchr(reader->at, '\n', left) : NULL;
        size_t taken = newline ? (size_t)(newline - reader->at) : left;
        if (taken > MAX_LINE_BYTES - length) {
            gc_refuse(error, "the line is longer than the limit of %zu bytes", MAX_LINE_BYTES);
            return LINE_BAD;
        }
        if (taken)
            memcpy(reader->joined + length, reader->at, taken);
        length += taken;
        reader->joined[length] = '\n';
        if (newline) {
            reader->at = newline + 1;
            return LINE_READ;
        }
        size_t count = trace_input_next(reader->input, &reader->at);
        reader->end = reader->at + count;
        if (count)
            continue;
        if (trace_input_fault(reader->input)) {
            gc_refuse(error, "%s", trace_input_fault(reader->input));
            return LINE_BAD;
        }
        if (reader->line.number == 1 && !check_only_line(*text, error))
            return LINE_BAD;
        return length ? LINE_READ : LINE_END;
    }
}

GC_INLINE line_status next_text(line_reader *reader, const char **text, gc_error *error) {
    size_t left = (size_t)(reader->end - reader->at);
    const char *newline = left ? memchr(reader->at, '\n', left) : NULL;
    reader->line.number++;
    if (!newline)
        return join_line(reader, text, error);
    *text = reader->at;
    reader->at = newline + 1;
    return LINE_READ;
}

line_status read_trace_line(line_reader *reader, gc_error *error) {
    const char *at;
    line_status status;
    while ((status = next_text(reader, &at, error)) == LINE_READ) {
        /* Files joined end to end keep each one's byte-order mark. */
        if (at[0] == '\xEF' && at[1] == '\xBB' && at[2] == '\xBF')
            at += 3;
        at = skip_blanks(at);
        if (*at != '\n' && *at != '%')
            return parse_operation(&reader->line, at, error) ? LINE_READ : LINE_BAD;
    }
    return status;
}

void line_reader_free(line_reader *reader) {
    free(reader->joined);
}
