/* A file as big-endian numbers.
 *
 * The first fault is kept, with its offset, and every read after it gives 0. So a reader need look
 * only before it acts on what it has read.
 */
#pragma once

#include "traces/input.h"

#include <endian.h>
#include <string.h>

#define NO_LIMIT UINT64_MAX

typedef struct {
    trace_input *input;
    const unsigned char *at, *stop; /* what can be read without a further look */
    const unsigned char *end;       /* of the input's piece, */
    uint64_t end_offset;            /* and its place in the file */
    uint64_t limit;                 /* the end of the record that is being read */
    bool failed;
    uint64_t fault_offset;
    gc_error fault;
} byte_reader;

byte_reader bytes_of(trace_input *input);

GC_INLINE uint64_t bytes_offset(const byte_reader *reader) {
    return reader->end_offset - (uint64_t)(reader->end - reader->at);
}

/* Reading past this offset is a fault. */
void bytes_limit(byte_reader *reader, uint64_t limit);

/* True at the end of the file, and after a fault. */
bool bytes_ended(byte_reader *reader);

GC_COLD void bytes_fail(byte_reader *reader, uint64_t offset, const char *format, ...)
    GC_PRINTF(3, 4);

/* Whether the record has so many more bytes. It is a fault if not. */
bool bytes_remain(byte_reader *reader, uint64_t count);

void skip_across_pieces(byte_reader *reader, uint64_t count);
uint64_t read_across_pieces(byte_reader *reader, size_t count);

GC_INLINE void skip_bytes(byte_reader *reader, uint64_t count) {
    if (GC_LIKELY(count <= (uint64_t)(reader->stop - reader->at)))
        reader->at += count;
    else
        skip_across_pieces(reader, count);
}

/* Of 1 to 8 bytes. */
GC_INLINE uint64_t read_number(byte_reader *reader, size_t count) {
    uint64_t word;
    if (GC_UNLIKELY((size_t)(reader->stop - reader->at) < sizeof word))
        return read_across_pieces(reader, count);
    memcpy(&word, reader->at, sizeof word);
    reader->at += count;
    return be64toh(word) >> (64 - 8 * count);
}
