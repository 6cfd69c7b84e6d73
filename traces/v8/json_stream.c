#include "traces/v8/json_stream.h"

#include "traces/input.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <yajl/yajl_parse.h>

#define SHOWN_BYTES 24

typedef struct {
    token_visitor *visit;
    void *context;
    yajl_handle parser;
    json_path path;
    visit_status status;
    gc_error cause;
    uint64_t offset;     /* of the text that yajl has yet to see, or of the fault */
    uint64_t unfinished; /* about how much it has seen since its last token */
    bool saw_token;
    char *waiting;
    size_t waiting_count;
} json_stream;

bool token_is(const json_token *token, const char *string) {
    return token->kind == TOKEN_STRING && token->length == strlen(string) &&
           memcmp(token->text, string, token->length) == 0;
}

bool has_zero_fraction(const json_token *token, size_t digits) {
    for (size_t i = digits; i < token->length; i++)
        if (token->text[i] != (i == digits ? '.' : '0'))
            return false;
    return true;
}

bool token_is_whole(const json_token *token) {
    size_t digits = 0;
    while (digits < token->length && (unsigned)(token->text[digits] - '0') < 10)
        digits++;
    return token->kind == TOKEN_NUMBER && has_zero_fraction(token, digits);
}

bool refuse_count(const json_token *token, uint64_t limit, gc_error *error) {
    if (token->kind != TOKEN_NUMBER)
        return gc_refuse(error, "this should be a number");
    bool cut = token->length > SHOWN_BYTES;
    int shown = cut ? SHOWN_BYTES : (int)token->length;
    if (token_is_whole(token))
        return gc_refuse(error, "%.*s%s is over the limit of %" PRIu64, shown, token->text,
                         cut ? "..." : "", limit);
    return gc_refuse(error, "%.*s%s should be a whole number, 0 or more, in plain digits", shown,
                     token->text, cut ? "..." : "");
}

GC_INLINE path_step *last_step(json_stream *stream) {
    size_t depth = stream->path.depth;
    return depth > 0 && depth <= KEPT_STEPS ? &stream->path.steps[depth - 1] : NULL;
}

GC_INLINE bool show(json_stream *stream, json_token token) {
    stream->saw_token = true;
    if (stream->path.depth <= KEPT_STEPS)
        stream->status = stream->visit(stream->context, &stream->path, &token, &stream->cause);
    return stream->status == VISIT_ON;
}

GC_INLINE int end_value(json_stream *stream, json_token token) {
    if (!show(stream, token))
        return false;
    path_step *step = last_step(stream);
    if (step)
        step->index++;
    return true;
}

static int on_number(void *stream, const char *text, size_t length) {
    return end_value(stream, (json_token){TOKEN_NUMBER, text, length});
}

static int on_string(void *stream, const unsigned char *text, size_t length) {
    return end_value(stream, (json_token){TOKEN_STRING, (const char *)text, length});
}

static int on_null(void *stream) {
    return end_value(stream, (json_token){.kind = TOKEN_LITERAL});
}

static int on_boolean(void *stream, int value) {
    (void)value;
    return on_null(stream);
}

static int on_key(void *context, const unsigned char *text, size_t length) {
    json_stream *stream = context;
    path_step *step = last_step(stream);
    stream->saw_token = true;
    if (!step)
        return true;
    if (length >= sizeof step->key)
        length = 0;
    for (size_t i = 0; i < length; i++)
        step->key[i] = (char)(text[i] >= ' ' && text[i] <= '~' ? text[i] : '?');
    step->key[length] = '\0';
    return true;
}

static int enter(json_stream *stream, token_kind kind) {
    if (stream->path.depth == MAX_JSON_DEPTH) {
        stream->status = VISIT_BAD;
        return gc_refuse(&stream->cause, "the nesting is deeper than the limit of %d levels",
                         MAX_JSON_DEPTH);
    }
    if (!show(stream, (json_token){.kind = kind}))
        return false;
    stream->path.depth++;
    path_step *step = last_step(stream);
    if (step)
        *step = (path_step){.in_array = kind == TOKEN_ARRAY};
    return true;
}

static int on_array(void *stream) {
    return enter(stream, TOKEN_ARRAY);
}

static int on_object(void *stream) {
    return enter(stream, TOKEN_OBJECT);
}

static int on_end(void *context) {
    json_stream *stream = context;
    stream->path.depth--;
    return end_value(stream, (json_token){.kind = TOKEN_END});
}

static const yajl_callbacks callbacks = {.yajl_null = on_null,
                                         .yajl_boolean = on_boolean,
                                         .yajl_number = on_number,
                                         .yajl_string = on_string,
                                         .yajl_start_map = on_object,
                                         .yajl_map_key = on_key,
                                         .yajl_end_map = on_end,
                                         .yajl_start_array = on_array,
                                         .yajl_end_array = on_end};

static void fail(json_stream *stream, const char *cause) {
    stream->status = VISIT_BAD;
    gc_refuse(&stream->cause, "%.*s", (int)strcspn(cause, "\n"), cause);
}

static void fail_syntax(json_stream *stream) {
    unsigned char *message = yajl_get_error(stream->parser, 0, NULL, 0);
    fail(stream, message ? (const char *)message : "this is not JSON");
    yajl_free_error(stream->parser, message);
}

static void parse(json_stream *stream, const char *text, size_t count) {
    stream->saw_token = false;
    yajl_status status = yajl_parse(stream->parser, (const unsigned char *)text, count);
    stream->offset += status == yajl_status_ok ? count : yajl_get_bytes_consumed(stream->parser);
    stream->unfinished = stream->saw_token ? 0 : stream->unfinished + count;
    if (status == yajl_status_error)
        fail_syntax(stream);
    else if (stream->unfinished >= MAX_JSON_TOKEN_BYTES)
        fail(stream, "a string, number or run of blanks is longer than the limit of 64 MiB");
}

static void parse_waiting(json_stream *stream) {
    if (stream->waiting_count)
        parse(stream, stream->waiting, stream->waiting_count);
    stream->waiting_count = 0;
}

/* yajl scans an unfinished token again from its start at every call. Doubling what each call gives
 * it keeps a long string's cost linear. */
static void feed(json_stream *stream, const char *piece, size_t count) {
    if (!stream->unfinished) {
        parse(stream, piece, count);
        return;
    }
    char *waiting = realloc(stream->waiting, stream->waiting_count + count);
    if (!waiting) {
        fail(stream, "the system has no memory for a string this long");
        return;
    }
    memcpy(waiting + stream->waiting_count, piece, count);
    stream->waiting = waiting;
    stream->waiting_count += count;
    if (stream->waiting_count >= stream->unfinished ||
        stream->waiting_count + stream->unfinished >= MAX_JSON_TOKEN_BYTES)
        parse_waiting(stream);
}

static void parse_all(json_stream *stream, trace_input *input) {
    const char *piece;
    for (size_t count; stream->status == VISIT_ON && (count = trace_input_next(input, &piece));)
        feed(stream, piece, count);
    if (stream->status == VISIT_ON)
        parse_waiting(stream);
    if (stream->status != VISIT_ON)
        return;
    if (trace_input_fault(input))
        fail(stream, trace_input_fault(input));
    else if (stream->path.depth)
        fail(stream, "the file is truncated: it ends inside a value");
    else if (yajl_complete_parse(stream->parser) == yajl_status_error)
        fail_syntax(stream);
}

static void write_path(const json_path *path, char *out, size_t size) {
    size_t used = (size_t)snprintf(out, size, "$");
    for (size_t i = 0; i < path->depth && i < KEPT_STEPS; i++) {
        const path_step *step = &path->steps[i];
        if (step->in_array)
            used += (size_t)snprintf(out + used, size - used, "[%" PRIu64 "]", step->index);
        else
            used += (size_t)snprintf(out + used, size - used, ".%s", *step->key ? step->key : "*");
    }
}

bool stream_json(const char *file, token_visitor *visit, void *context, gc_error *error) {
    trace_input *input = trace_input_open(file, error);
    if (!input)
        return false;
    json_stream stream = {.visit = visit, .context = context};
    stream.parser = yajl_alloc(&callbacks, NULL, &stream);
    yajl_config(stream.parser, yajl_dont_validate_strings, 1);
    parse_all(&stream, input);
    if (stream.status == VISIT_BAD) {
        char path[KEPT_STEPS * sizeof "[18446744073709551615]"];
        write_path(&stream.path, path, sizeof path);
        gc_refuse(error, "%s: byte %" PRIu64 ": %s: %s", file,
                  trace_input_offset(input, stream.offset), path, stream.cause.message);
    }
    yajl_free(stream.parser);
    free(stream.waiting);
    trace_input_close(input);
    return stream.status != VISIT_BAD;
}
