/* The command: reads its flags, makes a heap, and runs one source file on it. */
#include "lisp.h"

#include "gclab/gclab.h"
#include "gclab/recording.h"

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char usage[] =
    "usage: lisp [OPTION]... FILE\n"
    "  -c, --collector NAME  the collector, with any options (default cheney)\n"
    "      --heap SIZE       all the memory that it may use (default 16M)\n"
    "      --stress N        collect at every Nth allocation\n"
    "      --verify          check the heap around every collection\n"
    "      --record FILE     write the run as a GarCoSim trace\n"
    "      --stats           print the heap's counts on standard error\n";

/* Exit statuses. */
enum {
    PROGRAM_ERROR = 1,
    BAD_USAGE = 2,
    OUT_OF_MEMORY = 3
};

/* The interpreter's host. */
typedef struct command {
    const char *path;
    jmp_buf on_error;
    int status;
} command;

typedef struct settings {
    gc_config config;
    gc_args collector_args;
    const char *path, *trace_path;
    bool stats;
} settings;

static _Noreturn void refuse(const char *what, const char *why) {
    fprintf(stderr, "lisp: %s: %s\n", what, why);
    exit(BAD_USAGE);
}

static void read_flags(int argc, char **argv, settings *chosen) {
    static const struct option flags[] = {{"collector", required_argument, NULL, 'c'},
                                          {"heap", required_argument, NULL, 'H'},
                                          {"stress", required_argument, NULL, 's'},
                                          {"verify", no_argument, NULL, 'v'},
                                          {"record", required_argument, NULL, 'r'},
                                          {"stats", no_argument, NULL, 'S'},
                                          {"help", no_argument, NULL, 'h'},
                                          {0}};
    const char *collector = "cheney";
    uint64_t bytes = 16 << 20;
    int64_t stress = 0;
    gc_error error;
    for (int flag; (flag = getopt_long(argc, argv, "c:h", flags, NULL)) != -1;) {
        if (flag == 'h' || flag == '?') {
            fputs(usage, flag == 'h' ? stdout : stderr);
            exit(flag == 'h' ? 0 : BAD_USAGE);
        }
        if (flag == 'H' && !gc_parse_size(optarg, &bytes, &error))
            refuse("--heap", error.message);
        if (flag == 's' && !gc_parse_integer(optarg, 1, INT64_MAX, &stress, &error))
            refuse("--stress", error.message);
        collector = flag == 'c' ? optarg : collector;
        chosen->trace_path = flag == 'r' ? optarg : chosen->trace_path;
        chosen->config.verify |= flag == 'v';
        chosen->stats |= flag == 'S';
    }
    if (optind != argc - 1)
        refuse("give one source file", "see lisp --help");
    chosen->path = argv[optind];
    chosen->config.heap_bytes = bytes;
    chosen->config.stress = (uint64_t)stress;
    chosen->config.args = &chosen->collector_args;
    chosen->config.collector = gc_find_collector(collector, &chosen->collector_args, &error);
    if (!chosen->config.collector)
        refuse("--collector", error.message);
}

static void write_output(lisp *vm, const char *bytes, size_t length) {
    (void)vm;
    fwrite(bytes, 1, length, stdout);
}

static _Noreturn void stop(lisp *vm, int status, const char *kind, const char *cause) {
    command *self = vm->host;
    fflush(stdout);
    fprintf(stderr, "%s:%zu: %s%s\n", self->path, lisp_line(vm), kind, cause);
    self->status = status;
    longjmp(self->on_error, 1);
}

static void report_error(lisp *vm, const char *cause) {
    stop(vm, ferror(vm->source) ? BAD_USAGE : PROGRAM_ERROR, "", cause);
}

/* With this handler in place, an allocation that returns has succeeded. */
static void heap_failed(void *context, gc_failure failure, const char *message) {
    lisp *vm = context;
    if (failure == GC_OUT_OF_MEMORY || failure == GC_THRASHING)
        stop(vm, OUT_OF_MEMORY, "out of memory: ", message);
    vm->form = GC_NIL; /* the heap can no longer be trusted to give its line */
    stop(vm, PROGRAM_ERROR, "the heap is damaged: ", message);
}

static void interpret(lisp *vm) {
    if (setjmp(((command *)vm->host)->on_error))
        return;
    gc_on_failure(vm->heap, heap_failed, vm);
    lisp_open(vm);
    while (lisp_read(vm))
        lisp_eval(vm);
}

static int write_trace(void *file, const char *bytes, size_t count) {
    return fwrite(bytes, 1, count, file) != count;
}

static bool is_source(const command *self, const char *path) {
    struct stat source, other;
    return stat(self->path, &source) == 0 && stat(path, &other) == 0 &&
           source.st_dev == other.st_dev && source.st_ino == other.st_ino;
}

/* The recording listens to the heap, so the interpreter needs no change to be recorded. */
static void interpret_and_record(lisp *vm, const char *path) {
    command *self = vm->host;
    if (is_source(self, path))
        refuse(path, "the trace would overwrite the program");
    FILE *trace = fopen(path, "w");
    gc_recording *recording = trace ? gc_recording_start(vm->heap, write_trace, trace) : NULL;
    if (!recording)
        refuse(path, strerror(errno));
    interpret(vm);
    gc_error error;
    bool whole = gc_recording_end(recording, &error);
    gc_recording_free(recording);
    if (fclose(trace) != 0 || !whole) {
        fprintf(stderr, "lisp: %s is incomplete: %s\n", path,
                whole ? strerror(errno) : error.message);
        self->status = PROGRAM_ERROR;
    }
}

static void print_stats(gc_heap *heap) {
    gc_stats stats = gc_heap_stats(heap);
    fprintf(stderr,
            "%" PRIu64 " objects and %" PRIu64 " bytes allocated, %" PRIu64 " collections, %" PRIu64
            " objects live\n",
            stats.allocated_objects, stats.allocated_bytes, stats.collections,
            gc_heap_census(heap).live_objects);
}

int main(int argc, char **argv) {
    settings chosen = {.stats = false};
    read_flags(argc, argv, &chosen);
    command self = {.path = chosen.path};
    lisp vm = {.source = fopen(chosen.path, "r"),
               .write = write_output,
               .fail = report_error,
               .host = &self};
    if (!vm.source)
        refuse(chosen.path, strerror(errno));
    gc_error error;
    vm.heap = gc_heap_create(&chosen.config, &error);
    if (!vm.heap)
        refuse("cannot make the heap", error.message);

    if (chosen.trace_path)
        interpret_and_record(&vm, chosen.trace_path);
    else
        interpret(&vm);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "lisp: cannot write the output: %s\n", strerror(errno));
        self.status = PROGRAM_ERROR;
    }
    if (chosen.stats && self.status == 0)
        print_stats(vm.heap);
    gc_heap_destroy(vm.heap);
    lisp_close(&vm);
    fclose(vm.source);
    return self.status;
}
