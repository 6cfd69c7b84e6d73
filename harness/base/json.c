#include "harness/base/base.h"

json_t *json_of_integer(int64_t value) {
    return value == ABSENT ? json_null() : json_integer(value);
}

json_t *json_of_unsigned(uint64_t value) {
    return json_of_integer((int64_t)value);
}

json_t *json_of_real(double value) {
    if (value == floor(value) && fabs(value) < 1e18)
        return json_integer((int64_t)value);
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_of_bool(bool value) {
    return json_boolean(value);
}

json_t *json_of_string(const char *value) {
    g_autofree char *valid = value ? g_utf8_make_valid(value, -1) : NULL;
    return valid ? json_string_nocheck(valid) : json_null();
}

json_t *json_of_json(json_t *value) {
    return value ? value : json_null();
}

json_t *json_set_node(json_t *object, const char *key, json_t *value) {
    json_object_set_new(object, g_utf8_validate(key, -1, NULL) ? key : valid_utf8(key), value);
    return value;
}

json_t *json_append_node(json_t *array, json_t *value) {
    json_array_append_new(array, value);
    return value;
}

int64_t json_get_integer(const json_t *object, const char *key) {
    const json_t *member = json_object_get(object, key);
    return json_is_integer(member) ? json_integer_value(member) : ABSENT;
}

double json_get_real(const json_t *object, const char *key) {
    const json_t *member = json_object_get(object, key);
    return json_is_number(member) ? json_number_value(member) : (double)NAN;
}

const char *json_get_string(const json_t *object, const char *key) {
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

bool json_get_bool(const json_t *object, const char *key) {
    return json_is_true(json_object_get(object, key));
}

double json_number_at(const json_t *array, size_t index) {
    return json_number_value(json_array_get(array, index));
}

json_t *json_parse(const char *bytes, size_t length, problem *why) {
    json_error_t error;
    json_t *value = json_loadb(bytes, length, JSON_DECODE_ANY | JSON_ALLOW_NUL, &error);
    if (!value)
        bad_input(why, "bad JSON: %s", valid_utf8(error.text));
    return value;
}

static int append_bytes(const char *bytes, size_t length, void *to) {
    g_string_append_len(to, bytes, (gssize)length);
    return 0;
}

/* Jansson 2.14 writes 0.1 as 0.10000000000000001, or else drops bits, so it is kept from reals. */
void json_write(const json_t *value, GString *to) {
    if (json_is_real(value)) {
        append_real(to, json_real_value(value));
    } else if (json_is_array(value)) {
        g_string_append_c(to, '[');
        for (size_t i = 0; i < json_array_size(value); i++)
            json_write(json_array_get(value, i), g_string_append(to, i ? "," : ""));
        g_string_append_c(to, ']');
    } else if (json_is_object(value)) {
        size_t start = g_string_append_c(to, '{')->len;
        EACH_MEMBER(key, member, value) {
            g_autoptr(json_t) name = json_string_nocheck(key);
            json_write(name, g_string_append(to, to->len > start ? "," : ""));
            json_write(member, g_string_append_c(to, ':'));
        }
        g_string_append_c(to, '}');
    } else {
        json_dump_callback(value, append_bytes, to, JSON_ENCODE_ANY);
    }
}

void json_print_line(const json_t *value, FILE *stream) {
    g_autoptr(GString) line = g_string_new(NULL);
    json_write(value, line);
    show_transient_line("");
    fprintf(stream, "%s\n", line->str);
    fflush(stream);
}
