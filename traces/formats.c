#include "traces/formats.h"

#include "traces/foreign.h"
#include "traces/input.h"

/* The first to claim a file has it. A trace has no signature, so it has what none claims. */
static const input_format *const dump_formats[] = {&hprof_format, &snapshot_format};

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

/* The first piece of text that is not all blanks, from where they end. */
static size_t find_start(trace_input *input, const char **start) {
    for (size_t length; (length = trace_input_next(input, start)) != 0;)
        for (; length > 0; length--, ++*start)
            if (!is_blank(**start))
                return length;
    return 0;
}

static const input_format *claimant(const char *start, size_t length) {
    for (size_t i = 0; i < sizeof dump_formats / sizeof *dump_formats; i++)
        if (dump_formats[i]->claims(start, length))
            return dump_formats[i];
    return &garcosim_format;
}

static const input_format *format_of(const char *path, gc_error *error) {
    trace_input *input = trace_input_open(path, error);
    if (!input)
        return NULL;
    const char *start;
    size_t length = find_start(input, &start);
    const foreign_kind *foreign = length ? foreign_kind_of(start, length) : NULL;
    const input_format *format = length && !foreign ? claimant(start, length) : NULL;
    const char *fault = trace_input_fault(input);
    if (foreign)
        gc_refuse(error, "%s: this is %s, which gclab does not read. %s", path, foreign->name,
                  foreign->advice);
    else if (!format)
        gc_refuse(error, "%s:1: %s", path, fault ? fault : "the file is empty");
    trace_input_close(input);
    return format;
}

const gc_workload *trace_workload(const char *path, gc_error *error) {
    const input_format *format = format_of(path, error);
    return format ? format->workload : NULL;
}

bool read_live_graph(const char *path, heap_graph *graph, gc_error *error) {
    const input_format *format = format_of(path, error);
    if (format && !format->read_graph)
        return gc_refuse(error, "%s: this is neither a V8 heap snapshot nor a Java heap dump",
                         path);
    return format && read_reachable_nodes(format->read_graph, path, graph, error);
}
