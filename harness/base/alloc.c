#include "harness/base/alloc.h"

#include <stdarg.h>
#include <string.h>

#include "harness/base/message.h"
#include "harness/base/text.h"

static void *checked(void *memory) {
    if (!memory)
        fail_at_once("the machine is out of memory");
    return memory;
}

void *must_alloc(size_t count, size_t size) {
    return checked(calloc(count ? count : 1, size ? size : 1));
}

void *must_realloc(void *old, size_t count, size_t size) {
    return checked(reallocarray(old, count ? count : 1, size ? size : 1));
}

char *copy_bytes(const char *bytes, size_t length) {
    return memcpy(must_alloc(length + 1, 1), bytes, length);
}

char *copy_string(const char *string) {
    return copy_bytes(string, strlen(string));
}

char *format_string(const char *format, ...) {
    text result = {0};
    TEXT_ADD_ARGUMENTS(&result, format);
    return text_take(&result);
}

void replace_string(char **place, const char *string) {
    char *copy = copy_string(string);
    free(*place);
    *place = copy;
}

void *list_with_room(void *items, size_t count, size_t *capacity, size_t size) {
    if (items && count < *capacity)
        return items;
    *capacity = count ? 2 * count : 8;
    return must_realloc(items, *capacity, size);
}

void string_list_free(string_list *strings) {
    for (size_t i = 0; i < strings->count; i++)
        free(strings->items[i]);
    free(strings->items);
    *strings = (string_list){0};
}
