/* The syntax of a GarCoSim trace: an operation a line, with its attributes. */
#pragma once

#include "traces/input.h"

#define MAX_LINE_BYTES ((size_t)1 << 20)

typedef enum {
    ATTRIBUTE_THREAD,
    ATTRIBUTE_OBJECT,
    ATTRIBUTE_PARENT,
    ATTRIBUTE_SLOT,
    ATTRIBUTE_SIZE,
    ATTRIBUTE_SLOTS,
    ATTRIBUTE_CLASS,
    ATTRIBUTE_FIELD,
    ATTRIBUTE_INDEX,
    ATTRIBUTE_VOLATILE,
    ATTRIBUTE_LOCK,
    ATTRIBUTE_COUNT
} trace_attribute;

typedef struct {
    uint64_t number;
    char operation;
    unsigned given; /* a bit for each attribute on this line */
    /* Each attribute's latest value, so a line without a thread has the one before. */
    uint64_t values[ATTRIBUTE_COUNT];
    unsigned malformed;                 /* those given whose value is no number, */
    const char *words[ATTRIBUTE_COUNT]; /* and their text, while the line is parsed */
} trace_line;

/* All zero but for `input` is the start of the file. */
typedef struct {
    trace_input *input;
    trace_line line;
    const char *at, *end; /* what is left of the input's piece */
    char *joined;         /* a line that spans pieces */
} line_reader;

typedef enum {
    LINE_READ,
    LINE_END,
    LINE_BAD /* with the cause in `error`, and its place in line.number */
} line_status;

/* Moves reader->line to the next operation, which has all the attributes that it needs. */
line_status read_trace_line(line_reader *reader, gc_error *error);
void line_reader_free(line_reader *reader);

static inline bool line_has(const trace_line *line, trace_attribute attribute) {
    return line->given >> attribute & 1;
}
