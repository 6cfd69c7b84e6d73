/* A file as a workload: the formats that gclab reads, plain or gzipped. */
#pragma once

#include "gclab/workload.h"
#include "traces/heap_graph.h"

typedef struct {
    /* Whether a file is this format's to read or to refuse, from the start of its text, which is
     * at least one character and does not begin with a blank. Only the trace has none. */
    bool (*claims)(const char *start, size_t length);
    const gc_workload *workload; /* which reads run->path */
    graph_reader *read_graph;    /* NULL unless the file is of a heap at one instant */
} input_format;

/* Each is in its own folder, and is listed in formats.c. */
extern const input_format garcosim_format, snapshot_format, hprof_format;
extern const gc_workload garcosim_workload, snapshot_workload, hprof_workload;

/* Tells the format by the file's content. NULL, with the path and the cause in `error`, for
 * anything but a regular file with some text in it, and for a kind that is known to be none of
 * them. */
const gc_workload *trace_workload(const char *path, gc_error *error);

/* The live part of a snapshot or a dump, as a graph_reader gives it. */
bool read_live_graph(const char *path, heap_graph *graph, gc_error *error);
