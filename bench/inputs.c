/* Large inputs, made when they are needed. */
#include <sys/stat.h>

#include "bench/sections.h"
#include "harness/base/base.h"

static atomic_file begin(const char *path) {
    atomic_file file;
    problem why;
    if (!atomic_file_open(&file, path, &why))
        exit(fail_with(&why));
    return file;
}

static void finish(atomic_file *file) {
    problem why;
    if (!atomic_file_commit(file, &why))
        exit(fail_with(&why));
}

size_t write_array_trace(const char *path, size_t slots, size_t garbage) {
    atomic_file file = begin(path);
    fprintf(file.stream, "a T0 O1 S%zu N%zu C1\n+ T0 O1\n", 8 * slots, slots);
    for (size_t i = 0; i < slots + garbage; i++) {
        size_t id = i + 2;
        fprintf(file.stream, "a T0 O%zu S32 N2 C2\n+ T0 O%zu\n", id, id);
        if (i < slots)
            fprintf(file.stream, "w T0 P1 #%zu O%zu F16 S8 V0\n", i, id);
        else
            fprintf(file.stream, "w T0 P%zu #0 O1 F16 S8 V0\n", id);
        fprintf(file.stream, "- T0 O%zu\n", id);
    }
    finish(&file);
    return 2 + 4 * (slots + garbage);
}

void write_graph_snapshot(const char *path, size_t nodes, bool wide) {
    atomic_file file = begin(path);
    fprintf(file.stream,
            "{\"snapshot\":{\"meta\":{\"node_fields\":[\"self_size\",\"edge_count\"],"
            "\"edge_fields\":[\"type\",\"to_node\"],\"edge_types\":[[\"element\"],\"node\"]},"
            "\"node_count\":%zu,\"edge_count\":%zu},\n\"nodes\":[16,%zu",
            nodes, nodes - 1, wide ? nodes - 1 : 1);
    for (size_t i = 1; i < nodes; i++)
        fprintf(file.stream, ",16,%d", !wide && i + 1 < nodes);
    fputs("],\n\"edges\":[0,2", file.stream);
    for (size_t i = 2; i < nodes; i++)
        fprintf(file.stream, ",0,%zu", 2 * i);
    fputs("]}\n", file.stream);
    finish(&file);
}

static size_t size_written_by(const char *const *arguments, const char *path) {
    program_result result;
    problem why;
    struct stat status;
    if (!run_program(&(program_call){.arguments = arguments}, &result, &why) || stat(path, &status))
        exit(fail(STATUS_FAILED, "this benchmark needs %s to write %s", arguments[0], path));
    program_result_free(&result);
    return (size_t)status.st_size;
}

size_t write_node_snapshot(const char *path, size_t objects) {
    const char *script = format_string("globalThis.kept = Array.from({length: %zu}, (_, i) => "
                                       "({id: i, name: 'n' + i, tags: [i, {}]}));"
                                       "require('v8').writeHeapSnapshot(process.argv[1])",
                                       objects);
    return size_written_by((const char *const[]){"node", "-e", script, path, NULL}, path);
}

void write_scattered_snapshot(const char *path, size_t objects) {
    const char *script = format_string(
        "let seed = 1, all = Array.from({length: %zu}, (_, id) => ({id, a: null, b: null, c: "
        "null}));"
        "const any = () => all[(seed = seed * 48271 %% 2147483647) %% all.length];"
        "for (const one of all) one.a = any(), one.b = any(), one.c = any();"
        "globalThis.kept = all[0]; all = null; require('v8').writeHeapSnapshot(process.argv[1])",
        objects);
    size_written_by((const char *const[]){"node", "-e", script, path, NULL}, path);
}

/* Small objects, which cost the reader most for each byte. */
size_t write_java_dump(const char *path, size_t entries) {
    const char *source = HOTSPOT "/MapHeap.java", *count = format_string("%zu", entries);
    return size_written_by((const char *const[]){"java", source, count, path, NULL}, path);
}
