/* Three stages: the file's bytes, then gzip, then the encoding.
 *
 * zlib's gzread would do the first two, but it takes a damaged second member for the end.
 */
#include "traces/input.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#define PIECE_BYTES ((size_t)64 * 1024)
#define GZIP_WINDOW_BITS (MAX_WBITS + 16)

typedef enum {
    UTF8,
    UTF16_LITTLE,
    UTF16_BIG
} encoding;

struct trace_input {
    int file;
    uint64_t file_offset;
    bool gzipped, in_member, started, failed;
    z_stream gzip;
    encoding encoding;
    size_t mark_bytes;
    gc_error fault;
    unsigned char packed[PIECE_BYTES], piece[PIECE_BYTES];
};

static size_t read_file(trace_input *input, unsigned char *bytes) {
    size_t count = 0;
    while (count < PIECE_BYTES) {
        ssize_t got = read(input->file, bytes + count, PIECE_BYTES - count);
        if (got < 0 && errno == EINTR)
            continue;
        if (got < 0)
            input->failed = !gc_refuse(&input->fault, "cannot be read: %s", strerror(errno));
        if (got <= 0)
            break;
        count += (size_t)got;
    }
    input->file_offset += count;
    return count;
}

static void fail_gzip(trace_input *input, const char *state, const char *cause) {
    input->failed = !gc_refuse(&input->fault, "the gzip stream is %s at its byte %" PRIu64 " (%s)",
                               state, input->file_offset - input->gzip.avail_in, cause);
}

static void inflate_some(trace_input *input) {
    z_stream *gzip = &input->gzip;
    if (!input->in_member && *gzip->next_in == 0) { /* archivers pad with zeros */
        gzip->next_in++;
        gzip->avail_in--;
        return;
    }
    int status = inflate(gzip, Z_NO_FLUSH);
    input->in_member = status != Z_STREAM_END;
    if (status == Z_STREAM_END)
        inflateReset(gzip);
    else if (status != Z_OK)
        fail_gzip(input, "damaged", gzip->msg ? gzip->msg : zError(status));
}

static size_t read_gzip(trace_input *input) {
    z_stream *gzip = &input->gzip;
    gzip->next_out = input->piece;
    gzip->avail_out = PIECE_BYTES;
    while (gzip->avail_out && !input->failed) {
        if (!gzip->avail_in) {
            gzip->next_in = input->packed;
            gzip->avail_in = (unsigned)read_file(input, input->packed);
        }
        if (!gzip->avail_in) {
            if (input->in_member && !input->failed)
                fail_gzip(input, "truncated", "unexpected end of file");
            break;
        }
        inflate_some(input);
    }
    return PIECE_BYTES - gzip->avail_out;
}

static void read_byte_order_mark(trace_input *input, size_t count) {
    if (count >= 3 && memcmp(input->piece, "\xEF\xBB\xBF", 3) == 0) {
        input->mark_bytes = 3;
    } else if (count >= 2 && (memcmp(input->piece, "\xFF\xFE", 2) == 0 ||
                              memcmp(input->piece, "\xFE\xFF", 2) == 0)) {
        input->mark_bytes = 2;
        input->encoding = input->piece[0] == 0xFF ? UTF16_LITTLE : UTF16_BIG;
    }
}

/* Every piece but the last is full, so no character is split between two. */
static size_t narrow(trace_input *input, unsigned char *bytes, size_t count) {
    size_t low = input->encoding == UTF16_BIG, high = 1 - low;
    for (size_t i = 0; i < count / 2; i++)
        bytes[i] = bytes[2 * i + high] || bytes[2 * i + low] > 127 ? '?' : bytes[2 * i + low];
    if (count % 2 && !input->failed)
        input->failed = !gc_refuse(&input->fault, "the UTF-16 text ends in half a character");
    return count / 2;
}

size_t trace_input_next(trace_input *input, const char **piece) {
    size_t count = input->failed    ? 0
                   : input->gzipped ? read_gzip(input)
                                    : read_file(input, input->piece);
    unsigned char *bytes = input->piece;
    if (!input->started) {
        input->started = true;
        read_byte_order_mark(input, count);
        bytes += input->mark_bytes;
        count -= input->mark_bytes;
    }
    *piece = (const char *)bytes;
    return input->encoding == UTF8 ? count : narrow(input, bytes, count);
}

const char *trace_input_fault(const trace_input *input) {
    return input->failed ? input->fault.message : NULL;
}

uint64_t trace_input_offset(const trace_input *input, uint64_t text_offset) {
    return input->mark_bytes + text_offset * (input->encoding == UTF8 ? 1 : 2);
}

/* The kind is checked before opening, which would block on a pipe with no writer. */
static int open_regular_file(const char *path, gc_error *error) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode)) {
        gc_refuse(error, "%s: is a directory, not a trace, a heap snapshot or a heap dump", path);
        return -1;
    }
    if (exists && !S_ISREG(status.st_mode)) {
        gc_refuse(error, "%s: is a %s, and every run reads its input afresh: save it to a file",
                  path, S_ISFIFO(status.st_mode) ? "pipe" : "device or socket");
        return -1;
    }
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        gc_refuse(error, "%s: cannot be opened: %s", path, strerror(errno));
    return file;
}

trace_input *trace_input_open(const char *path, gc_error *error) {
    int file = open_regular_file(path, error);
    if (file < 0)
        return NULL;
    trace_input *input = calloc(1, sizeof *input);
    if (!input || inflateInit2(&input->gzip, GZIP_WINDOW_BITS) != Z_OK) {
        gc_refuse(error, "%s: the system has no memory to read it with", path);
        free(input);
        close(file);
        return NULL;
    }
    char magic[2];
    input->file = file;
    input->gzipped = pread(file, magic, 2, 0) == 2 && memcmp(magic, "\x1F\x8B", 2) == 0;
    return input;
}

void trace_input_close(trace_input *input) {
    if (!input)
        return;
    inflateEnd(&input->gzip);
    close(input->file);
    free(input);
}
