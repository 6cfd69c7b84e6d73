#include "harness/base/base.h"

enum {
    MOST_NAMES = 20
};

void *must_alloc(size_t count, size_t size) {
    return g_malloc0_n(MAX(count, 1), MAX(size, 1));
}

void *list_with_room(void *items, size_t count, size_t *capacity, size_t size) {
    if (items && count < *capacity)
        return items;
    *capacity = count ? 2 * count : 8;
    return g_realloc_n(items, *capacity, size);
}

/* Not g_intern_string, whose table leaks as it grows. */
const char *intern(const char *string) {
    static GStringChunk *strings;
    if (!strings)
        strings = g_string_chunk_new(1 << 16);
    return g_string_chunk_insert_const(strings, string);
}

static const char *intern_and_free(char *owned) {
    g_autofree char *string = owned;
    return intern(string);
}

const char *format_list(const char *format, va_list arguments) {
    return intern_and_free(g_strdup_vprintf(format, arguments));
}

const char *format_string(const char *format, ...) {
    return FORMATTED(format);
}

const char *first_bytes(const char *string, size_t length) {
    return intern_and_free(g_strndup(string, length));
}

const char *text_before(const char *string, const char *stops) {
    return first_bytes(string, strcspn(string, stops));
}

const char *valid_utf8(const char *string) {
    return intern_and_free(g_utf8_make_valid(string, -1));
}

const char *shell_word(const char *string) {
    static const char plain[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-+=%:,./@";
    bool is_plain = *string && *string != '=' && !string[strspn(string, plain)];
    return is_plain ? string : intern_and_free(g_shell_quote(string));
}

string_list split_string(const char *string, char separator) {
    string_list pieces = {0};
    for (const char *end;; string = end + 1) {
        end = strchrnul(string, separator);
        LIST_PUSH(pieces, first_bytes(string, (size_t)(end - string)));
        if (!*end)
            return pieces;
    }
}

const char *join_strings(const string_list *strings, const char *separator) {
    g_autoptr(GString) joined = g_string_new(NULL);
    for (size_t i = 0; i < strings->count; i++)
        g_string_append_printf(joined, "%s%s", i ? separator : "", strings->items[i]);
    return intern(joined->str);
}

const char *join_names(const string_list *names) {
    size_t count = names->count;
    if (count < 2)
        return join_strings(names, "");
    string_list first = {names->items, MIN(count - 1, MOST_NAMES), 0};
    return format_string("%s and %s", join_strings(&first, ", "),
                         count > MOST_NAMES ? format_string("%zu more", count - MOST_NAMES)
                                            : names->items[count - 1]);
}

bool has_string(const string_list *strings, const char *string) {
    EACH(own, *strings)
        if (g_str_equal(*own, string))
            return true;
    return false;
}

bool add_once(string_list *strings, const char *string) {
    if (has_string(strings, string))
        return false;
    LIST_PUSH(*strings, string);
    return true;
}

bool same_name(const char *a, const char *b) {
    for (; g_ascii_tolower(*a) == g_ascii_tolower(*b); a += strspn(a, "-_"), b += strspn(b, "-_"))
        if (!*a++ || !*b++)
            return true;
    return false;
}

uint64_t hash_number(uint64_t hash, uint64_t number) {
    uint64_t mixed = ((hash ^ number) + 1) * UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    return mixed ^ mixed >> 32;
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t length) {
    const char *at = bytes;
    uint64_t word;
    hash = hash_number(hash, length);
    for (; length >= sizeof word; at += sizeof word, length -= sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = hash_number(hash, word);
    }
    word = 0;
    memcpy(&word, at, length);
    return hash_number(hash, word);
}

uint64_t hash_string(uint64_t hash, const char *string) {
    return hash_bytes(hash, string, strlen(string));
}

const char *hash_digits(uint64_t hash) {
    return format_string("%016" PRIx64, hash);
}
