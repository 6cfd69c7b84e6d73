/* Strings and lists.
 *
 * A `const char *` that the harness makes is interned. It lasts as long as the process, so nothing
 * copies or frees one. Long text, such as a file's, is a GString.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define PRINTF_LIKE(at) G_GNUC_PRINTF(at, (at) + 1)

/* Zeroed, and never NULL, even for a count of 0. */
void *must_alloc(size_t count, size_t size) __attribute__((returns_nonnull));

/* A growable array whose items keep their type, as a GArray's do not. {0} is an empty one. It
 * begins with its only pointer, so g_autofree frees it. */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Evaluates `list` more than once. */
#define LIST_PUSH(list, ...)                                                                       \
    do {                                                                                           \
        (list).items =                                                                             \
            list_with_room((list).items, (list).count, &(list).capacity, sizeof *(list).items);    \
        (list).items[(list).count] = __VA_ARGS__;                                                  \
        (list).count++;                                                                            \
    } while (0)

void *list_with_room(void *items, size_t count, size_t *capacity, size_t size)
    __attribute__((returns_nonnull));

/* Points `item` at each in turn. The list must not grow meanwhile. */
// NOLINTBEGIN(bugprone-macro-parentheses): `item` is being declared
#define EACH(item, list)                                                                           \
    for (__typeof__(&*(list).items) item = (list).items;                                           \
         item && item < (list).items + (list).count; item++)

/* For a list of pointers: gives `item` each pointer itself. */
#define EACH_IN(item, list)                                                                        \
    for (__typeof__(*(list).items) *item##_at = (list).items, item;                                \
         item##_at && item##_at < (list).items + (list).count && (item = *item##_at, true);        \
         item##_at++)
// NOLINTEND(bugprone-macro-parentheses)

/* -1, 0 or 1, for sorting. */
#define ORDER_OF(a, b) (((a) > (b)) - ((a) < (b)))

typedef LIST(const char *) string_list;

const char *intern(const char *string) __attribute__((returns_nonnull));
const char *format_string(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
const char *format_list(const char *format, va_list arguments) G_GNUC_PRINTF(1, 0);

/* In a function that ends in (format, ...): the result. */
#define FORMATTED(format)                                                                          \
    __extension__({                                                                                \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        const char *formatted = format_list(format, arguments);                                    \
        va_end(arguments);                                                                         \
        formatted;                                                                                 \
    })

/* Its first `length` bytes, and all that comes before any of the `stops`. */
const char *first_bytes(const char *string, size_t length) __attribute__((returns_nonnull));
const char *text_before(const char *string, const char *stops) __attribute__((returns_nonnull));

/* With U+FFFD for each byte that is not UTF-8, as a file's name may have. */
const char *valid_utf8(const char *string);

/* As one word of a POSIX shell command, quoted only if it must be. */
const char *shell_word(const char *string);

/* Each piece between separators, empty ones too. */
string_list split_string(const char *string, char separator);

const char *join_strings(const string_list *strings, const char *separator);

/* "a, b and c", or the first twenty and a count of the rest. */
const char *join_names(const string_list *names);

bool has_string(const string_list *strings, const char *string);

/* Gives false if the list has it already. */
bool add_once(string_list *strings, const char *string);

/* Whatever the letter case, and with '-', '_' or nothing between words. */
bool same_name(const char *a, const char *b);

/* A quick hash that tells builds, inputs and runs apart. Saved records hold its values. Start from
 * 0, and pass each result in as the next call's `hash`. */
uint64_t hash_number(uint64_t hash, uint64_t number);
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t length);
uint64_t hash_string(uint64_t hash, const char *string);
const char *hash_digits(uint64_t hash); /* sixteen, in hexadecimal */
