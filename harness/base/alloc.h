/* Allocation for the harness's own data. Running out of memory ends the process with status 1. */
#pragma once

#include <stddef.h>
#include <stdlib.h>
#include <sys/param.h> /* MIN and MAX */

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

/* Zeroed, and never NULL, even for a count of 0. */
void *must_alloc(size_t count, size_t size) __attribute__((returns_nonnull));
void *must_realloc(void *old, size_t count, size_t size) __attribute__((returns_nonnull));

char *copy_string(const char *string) __attribute__((returns_nonnull));
char *copy_bytes(const char *bytes, size_t length) __attribute__((returns_nonnull));
char *format_string(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));

/* Frees *place and puts a copy of the string there. */
void replace_string(char **place, const char *string);

/* A growable array. {0} is an empty one, and free(list.items) ends it. */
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

/* A list that owns its strings. */
typedef LIST(char *) string_list;

void string_list_free(string_list *strings);
