/* Jansson's trees, with gclab's rule for what is not known: it is null. */
#pragma once

#include "harness/base/message.h"

#include <jansson.h>

/* An integer that is not known. For a real number, that is NAN. */
#define ABSENT INT64_MIN

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

json_t *json_of_integer(int64_t value);
json_t *json_of_unsigned(uint64_t value);
json_t *json_of_real(double value); /* an integer if it is whole */
json_t *json_of_bool(bool value);
json_t *json_of_string(const char *value); /* bytes that are not UTF-8 become U+FFFD */
json_t *json_of_json(json_t *value);

/* A comparison has the type int, which is left out so that it is not taken for a number. */
// clang-format off
#define json_of(value) _Generic((value), \
    int64_t: json_of_integer, uint64_t: json_of_unsigned, double: json_of_real, bool: json_of_bool, \
    char *: json_of_string, const char *: json_of_string, json_t *: json_of_json)(value)
// clang-format on

/* The parent takes the value over. It is returned, so that a container can be filled next. */
#define json_set(object, key, value) json_set_node(object, key, json_of(value))
#define json_append(array, value) json_append_node(array, json_of(value))
json_t *json_set_node(json_t *object, const char *key, json_t *value);
json_t *json_append_node(json_t *array, json_t *value);

/* For a member that is missing or of another type, they return ABSENT, NAN, "" and false. */
int64_t json_get_integer(const json_t *object, const char *key);
double json_get_real(const json_t *object, const char *key);
const char *json_get_string(const json_t *object, const char *key);
bool json_get_bool(const json_t *object, const char *key);

/* A number in an array; 0 if there is none. */
double json_number_at(const json_t *array, size_t index);

/* Gives `key` and `value` each of an object's members, in order. */
// NOLINTBEGIN(bugprone-macro-parentheses): they are being declared
#define EACH_MEMBER(key, value, object)                                                            \
    for (json_t *value = NULL, *once = json_null(); once; once = NULL, (void)value)                \
        for (const char *key = json_object_iter_key(json_object_iter((json_t *)(object)));         \
             key && (value = json_object_get(object, key));                                        \
             key = json_object_iter_key(                                                           \
                 json_object_iter_next((json_t *)(object), json_object_key_to_iter(key))))
// NOLINTEND(bugprone-macro-parentheses)

/* NULL if the bytes are not exactly one JSON value. */
json_t *json_parse(const char *bytes, size_t length, problem *why);

/* On one line. */
void json_write(const json_t *value, GString *to);
void json_print_line(const json_t *value, FILE *stream);
