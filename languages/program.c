#include "languages/program.h"

#include "languages/languages.h"

#include <errno.h>
#include <string.h>

/* FNV-1a, which does not depend on how the output is cut into calls. */
static const uint64_t EMPTY_HASH = UINT64_C(0xCBF29CE484222325);

static uint64_t hash_more(uint64_t hash, const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * UINT64_C(0x100000001B3);
    return hash;
}

static int64_t fold_to_result(uint64_t hash) {
    return (int64_t)((hash ^ hash >> 53) % GC_RESULT_LIMIT);
}

int64_t program_result_of(const char *bytes, size_t length) {
    return fold_to_result(hash_more(EMPTY_HASH, bytes, length));
}

void program_run(program *p, program_runner *runner) {
    p->hash = EMPTY_HASH;
    p->started = false;
    held_begin(__builtin_frame_address(0));
    gc_untimed_begin(p->run->heap);
    runner(p);
    p->run->cleanup = NULL; /* what it would look at is gone */
    gc_run_fail(p->run, GC_RUN_WRONG, "the interpreter returned without calling program_done");
}

void program_start(program *p) {
    if (!p->started)
        gc_untimed_end(p->run->heap);
    p->started = true;
}

void program_print(program *p, const char *bytes, size_t length) {
    if (!p->output)
        p->hash = hash_more(p->hash, bytes, length);
    else if (length > 0 && (fwrite(bytes, 1, length, p->output) != length || ferror(p->output)))
        gc_run_fail(p->run, GC_RUN_STOPPED, "%s", strerror(errno));
}

void program_done(program *p) {
    program_start(p);
    gc_run_done(p->run, fold_to_result(p->hash));
}

void make_printable(char *message) {
    for (char *c = message; *c; c++)
        if (((unsigned char)*c < ' ' || *c == 0x7F) && strncmp(c, "\n    at ", 8) != 0)
            *c = ' ';
        else if (*c == '\xC2' && (c[1] & 0xE0) == 0x80) /* the controls from U+0080 */
            c[0] = c[1] = ' ';
}

void program_fail(program *p, program_error kind, size_t file, size_t line, const char *cause) {
    char message[GC_MESSAGE_SIZE];
    snprintf(message, sizeof message, "%s:%zu: %s", p->files[file].path, line, cause);
    make_printable(message);
    program_start(p);
    gc_run_fail(p->run, kind == PROGRAM_SYNTAX_ERROR ? GC_RUN_BAD_INPUT : GC_RUN_UNCAUGHT, "%s",
                message);
}
