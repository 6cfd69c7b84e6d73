#include "traces/hprof/bytes.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

byte_reader bytes_of(trace_input *input) {
    static const unsigned char nothing[1];
    return (byte_reader){input, nothing, nothing, nothing, .limit = NO_LIMIT};
}

void bytes_limit(byte_reader *reader, uint64_t limit) {
    reader->limit = limit;
    reader->stop = reader->failed               ? reader->at
                   : limit < reader->end_offset ? reader->end - (reader->end_offset - limit)
                                                : reader->end;
}

void bytes_fail(byte_reader *reader, uint64_t offset, const char *format, ...) {
    if (reader->failed)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reader->fault.message, sizeof reader->fault.message, format, arguments);
    va_end(arguments);
    reader->fault_offset = offset;
    reader->failed = true;
    reader->stop = reader->at;
}

bool bytes_ended(byte_reader *reader) {
    if (reader->failed || reader->at < reader->end)
        return reader->failed;
    const char *piece;
    size_t count = trace_input_next(reader->input, &piece);
    reader->at = (const unsigned char *)piece;
    reader->end = reader->at + count;
    reader->end_offset += count;
    bytes_limit(reader, reader->limit);
    if (!count && trace_input_fault(reader->input))
        bytes_fail(reader, reader->end_offset, "%s", trace_input_fault(reader->input));
    return !count;
}

bool bytes_remain(byte_reader *reader, uint64_t count) {
    if (count > reader->limit - bytes_offset(reader))
        bytes_fail(reader, bytes_offset(reader),
                   "the file is damaged: %" PRIu64
                   " bytes are needed here, and the record ends at byte %" PRIu64,
                   count, reader->limit);
    return !reader->failed;
}

static bool has_more(byte_reader *reader) {
    if (bytes_ended(reader))
        bytes_fail(reader, reader->end_offset, "the file is truncated: it ends inside %s",
                   reader->limit == NO_LIMIT ? "a header" : "a record");
    return !reader->failed;
}

void skip_across_pieces(byte_reader *reader, uint64_t count) {
    if (!bytes_remain(reader, count))
        return;
    while (count && has_more(reader)) {
        uint64_t here = (uint64_t)(reader->end - reader->at), taken = count < here ? count : here;
        reader->at += taken;
        count -= taken;
    }
}

uint64_t read_across_pieces(byte_reader *reader, size_t count) {
    uint64_t number = 0;
    if (bytes_remain(reader, count))
        while (count-- && has_more(reader))
            number = number << 8 | *reader->at++;
    return reader->failed ? 0 : number;
}
