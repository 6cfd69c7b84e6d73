/* From a tree to text, through yajl's generator. */
#include <string.h>
#include <yajl/yajl_gen.h>

#include "harness/base/json.h"
#include "harness/base/units.h"

static void write_string(yajl_gen generator, const char *string) {
    text valid = {0};
    text_add_utf8(&valid, string);
    yajl_gen_string(generator, (const unsigned char *)text_string(&valid), valid.length);
    text_free(&valid);
}

/* yajl's own form has 20 digits, so that 0.1 would be 0.10000000000000000555. */
static void write_real(yajl_gen generator, double number) {
    short_text digits = exact_real(number);
    yajl_gen_number(generator, digits.chars, strlen(digits.chars));
}

static void write_value(yajl_gen generator, const json *value) {
    switch (value->type) {
    case JSON_NULL:
        yajl_gen_null(generator);
        break;
    case JSON_BOOL:
        yajl_gen_bool(generator, value->integer != 0);
        break;
    case JSON_INTEGER:
        yajl_gen_integer(generator, value->integer);
        break;
    case JSON_REAL:
        write_real(generator, value->real);
        break;
    case JSON_STRING:
        write_string(generator, value->string);
        break;
    case JSON_ARRAY:
        yajl_gen_array_open(generator);
        for (size_t i = 0; i < value->children.count; i++)
            write_value(generator, value->children.items[i]);
        yajl_gen_array_close(generator);
        break;
    case JSON_OBJECT:
        yajl_gen_map_open(generator);
        for (size_t i = 0; i < value->children.count; i++) {
            write_string(generator, value->children.items[i]->key);
            write_value(generator, value->children.items[i]);
        }
        yajl_gen_map_close(generator);
        break;
    }
}

static void add_to_text(void *to, const char *bytes, size_t length) {
    text_add_bytes(to, bytes, length);
}

void json_write(const json *value, text *to) {
    yajl_gen generator = yajl_gen_alloc(NULL);
    yajl_gen_config(generator, yajl_gen_print_callback, add_to_text, to);
    write_value(generator, value);
    yajl_gen_free(generator);
}

void json_print_line(const json *value, FILE *stream) {
    text line = {0};
    json_write(value, &line);
    text_add_char(&line, '\n');
    show_transient_line("");
    fputs(line.chars, stream);
    fflush(stream);
    text_free(&line);
}
