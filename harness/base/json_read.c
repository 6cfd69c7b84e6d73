/* From text to a tree, through yajl's callbacks. */
#include <errno.h>
#include <math.h>
#include <string.h>
#include <yajl/yajl_parse.h>

#include "harness/base/json.h"

typedef struct {
    json *root;
    json *open[JSON_MAX_DEPTH];
    size_t depth;
    char *key; /* of the member that comes next */
    const char *refusal;
} builder;

static int add(builder *tree, json *value) {
    value->key = tree->key;
    tree->key = NULL;
    if (tree->depth == 0)
        tree->root = value;
    else
        json_append(tree->open[tree->depth - 1], value);
    return true;
}

static int refuse(builder *tree, const char *reason) {
    tree->refusal = reason;
    return false;
}

static int on_null(void *tree) {
    return add(tree, json_null());
}

static int on_bool(void *tree, int value) {
    return add(tree, json_bool(value));
}

static int on_number(void *tree, const char *bytes, size_t length) {
    char *digits = copy_bytes(bytes, length), *end;
    errno = 0;
    int64_t integer = strtoll(digits, &end, 10);
    bool exact = errno == 0 && !*end && integer != ABSENT;
    double real = exact ? 0 : strtod(digits, NULL);
    free(digits);
    if (!isfinite(real))
        return refuse(tree, "a number is too large");
    return add(tree, exact ? json_integer(integer) : json_real(real));
}

static int on_string(void *tree, const unsigned char *bytes, size_t length) {
    json *value = json_null();
    value->type = JSON_STRING;
    value->string = copy_bytes((const char *)bytes, length);
    return add(tree, value);
}

static int on_key(void *context, const unsigned char *bytes, size_t length) {
    builder *tree = context;
    tree->key = copy_bytes((const char *)bytes, length);
    return true;
}

static int begin(builder *tree, json *container) {
    add(tree, container);
    if (tree->depth == JSON_MAX_DEPTH)
        return refuse(tree, "nested more than 64 deep");
    tree->open[tree->depth++] = container;
    return true;
}

static int on_object(void *tree) {
    return begin(tree, json_object());
}

static int on_array(void *tree) {
    return begin(tree, json_array());
}

static int on_end(void *context) {
    builder *tree = context;
    tree->depth--;
    return true;
}

static void explain(yajl_handle parser, const builder *tree, problem *why) {
    unsigned char *error = yajl_get_error(parser, false, NULL, 0);
    const char *reason = tree->refusal ? tree->refusal : (const char *)error;
    bad_input(why, "bad JSON: %.*s", (int)strcspn(reason, "\n"), reason);
    yajl_free_error(parser, error);
}

json *json_parse(const char *bytes, size_t length, problem *why) {
    static const yajl_callbacks callbacks = {
        .yajl_null = on_null,
        .yajl_boolean = on_bool,
        .yajl_number = on_number,
        .yajl_string = on_string,
        .yajl_start_map = on_object,
        .yajl_map_key = on_key,
        .yajl_end_map = on_end,
        .yajl_start_array = on_array,
        .yajl_end_array = on_end,
    };
    builder tree = {0};
    yajl_handle parser = yajl_alloc(&callbacks, NULL, &tree);
    if (yajl_parse(parser, (const unsigned char *)bytes, length) != yajl_status_ok ||
        yajl_complete_parse(parser) != yajl_status_ok) {
        explain(parser, &tree, why);
        json_free(tree.root);
        tree.root = NULL;
    }
    free(tree.key);
    yajl_free(parser);
    return tree.root;
}
