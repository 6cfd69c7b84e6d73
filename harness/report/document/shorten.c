/* Shortening a set of names, so that each keeps what tells it from the rest. */
#include "harness/report/document/escape.h"

#define SEPARATORS ":/,"

/* Each begins with its separator, but for the first. */
static string_list parts_of(const char *name) {
    string_list parts = {0};
    for (size_t length; *name; name += length) {
        length = 1 + strcspn(name + 1, SEPARATORS);
        LIST_PUSH(parts, first_bytes(name, length));
    }
    return parts;
}

static bool has_part(const char *name, const char *part) {
    for (const char *at = strstr(name, part); at; at = strstr(at + 1, part))
        if (strchr(SEPARATORS, at[strlen(part)]))
            return true;
    return false;
}

/* The other names that start with the same part. */
static string_list kin_of(const string_list *names, const char *name, const char *head) {
    string_list kin = {0};
    EACH_IN(other, *names)
        if (g_str_has_prefix(other, head) && strchr(SEPARATORS, other[strlen(head)]) &&
            !g_str_equal(other, name))
            LIST_PUSH(kin, other);
    return kin;
}

static bool all_have(const string_list *names, const char *part) {
    EACH_IN(name, *names)
        if (!has_part(name, part))
            return false;
    return true;
}

/* With an ellipsis for each run of the parts that all its kin share. */
static const char *without_shared_parts(const string_list *parts, const string_list *kin) {
    g_autoptr(GString) kept = g_string_new(parts->items[0]);
    for (size_t i = 1; i < parts->count; i++)
        if (!all_have(kin, parts->items[i]))
            g_string_append(kept, parts->items[i]);
        else if (!g_str_has_suffix(kept->str, "\u2026"))
            g_string_append(kept, "\u2026");
    return intern(kept->str);
}

/* From a little before the first character in which it departs from `other`. */
static const char *from_difference(const char *name, const char *other, size_t width) {
    const char *at = name;
    while (*at && g_utf8_get_char(at) == g_utf8_get_char(other + (at - name)))
        at = g_utf8_next_char(at);
    for (size_t back = 0; back < width / 8 && at > name; back++)
        at = g_utf8_prev_char(at);
    return format_string("\u2026%s", abbreviated(at, width - 1));
}

static const char *shortened(const string_list *names, const char *name, size_t width,
                             size_t most) {
    if (display_width(name) <= width)
        return name;
    g_autofree string_list parts = parts_of(name), kin = kin_of(names, name, parts.items[0]);
    const char *brief = kin.count ? abbreviated(without_shared_parts(&parts, &kin), most)
                                  : abbreviated(name, width);
    EACH_IN(other, *names)
        if (!kin.count && !g_str_equal(other, name) &&
            g_str_equal(abbreviated(other, width), brief))
            return from_difference(name, other, width);
    return brief;
}

void shorten_apart(string_list *names, size_t width, size_t most) {
    g_autofree string_list briefs = {0};
    g_autoptr(GHashTable) owners = g_hash_table_new(g_str_hash, g_str_equal);
    EACH_IN(name, *names) {
        const char *brief = shortened(names, name, width, most);
        const char *owner = g_hash_table_lookup(owners, brief);
        if (owner && !g_str_equal(owner, name))
            brief = format_string("%s #%zu", from_difference(name, owner, width), briefs.count + 1);
        g_hash_table_insert(owners, (char *)brief, (char *)name);
        LIST_PUSH(briefs, brief);
    }
    for (size_t i = 0; i < briefs.count; i++)
        names->items[i] = briefs.items[i];
}
