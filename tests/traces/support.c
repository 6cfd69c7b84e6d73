#include "tests/traces/support.h"

#include "traces/key_map.h"

#include <inttypes.h>
#include <zlib.h>

static void count_live(gc_run *run) {
    finished_run *finished = run->host;
    gc_census census = gc_heap_census(run->heap);
    gc_stats stats = gc_heap_stats(run->heap);
    finished->found = (figures){stats.allocated_objects + run->unreachable_objects,
                                census.live_objects, run->result};
    finished->allocated_bytes = stats.allocated_bytes;
    finished->live_bytes = census.live_bytes;
    finished->collections = stats.collections;
}

gc_heap *new_heap(gc_config config) {
    gc_error error;
    gc_args args;
    if (!config.collector)
        config.collector = gc_find_any_collector("cheney", &args, &error);
    if (!config.heap_bytes)
        config.heap_bytes = SMALL_HEAP;
    gc_heap *heap = gc_any_heap_create(&config, &error);
    cr_assert(heap, "%s", error.message);
    return heap;
}

finished_run run_file(const char *path, gc_config config) {
    gc_error error;
    const gc_workload *workload = trace_workload(path, &error);
    finished_run finished = {.ending = GC_RUN_BAD_INPUT};
    if (!workload) {
        memcpy(finished.message, error.message, sizeof error.message);
        return finished;
    }
    gc_run run = {.heap = new_heap(config),
                  .path = path,
                  .collections = 2,
                  .on_done = count_live,
                  .host = &finished};
    finished.ending = gc_run_workload(&run, workload);
    memcpy(finished.message, run.message, sizeof run.message);
    gc_heap_destroy(run.heap);
    return finished;
}

void assert_figures(const char *path, gc_config config, figures expected) {
    finished_run run = run_file(path, config);
    const char *collector = config.collector ? config.collector->name : "cheney";
    cr_assert_eq(run.ending, GC_RUN_DONE, "%s under %s: %s", path, collector, run.message);
    cr_assert(memcmp(&run.found, &expected, sizeof expected) == 0,
              "%s under %s gives %" PRIu64 " %" PRIu64 " %" PRId64 ", not %" PRIu64 " %" PRIu64
              " %" PRId64,
              path, collector, run.found.allocations, run.found.live_objects, run.found.result,
              expected.allocations, expected.live_objects, expected.result);
}

void assert_figures_everywhere(const char *path, gc_config config, figures expected) {
    size_t bytes = config.heap_bytes ? config.heap_bytes : SMALL_HEAP;
    for (const gc_collector *const *collector = gc_all_collectors; *collector; collector++) {
        config.collector = *collector;
        bool leaks = !(*collector)->collect || (gc_promises(*collector, NULL) & GC_LEAKS_CYCLES);
        config.heap_bytes = leaks ? 4 * bytes : bytes;
        assert_figures(path, config, expected);
    }
}

void assert_refused(const char *path, const char *place, const char *cause) {
    finished_run run = run_file(path, (gc_config){.stress = 1});
    cr_assert_eq(run.ending, GC_RUN_BAD_INPUT, "no refusal for \"%s\": %s", cause, run.message);
    cr_assert(g_str_has_prefix(run.message, path), "%s", run.message);
    assert_contains(run.message, place);
    assert_contains(run.message, cause);
}

void put_bytes(const char *path, const char *bytes, size_t length) {
    problem why;
    cr_assert(write_file(path, bytes, length, &why), "%s", why.message);
}

void put_text(const char *path, GString *contents) {
    put_bytes(path, contents->str, contents->len);
    g_string_truncate(contents, 0);
}

void append_gzip_member(const char *path, const char *bytes, size_t length) {
    gzFile file = gzopen(path, "ab");
    cr_assert_eq(gzfwrite(bytes, 1, length, file), length);
    cr_assert_eq(gzclose(file), Z_OK);
}

static void put_respelled(const char *path, const char *start, const char *contents,
                          const char *space, const char *newline) {
    g_autoptr(GString) saved = g_string_new(NULL);
    g_string_append(saved, start);
    for (const char *at = contents; *at; at++) {
        if (*at == ' ' || *at == '\n')
            g_string_append(saved, *at == ' ' ? space : newline);
        else
            g_string_append_c(saved, *at);
    }
    put_text(path, saved);
}

static void put_utf16(const char *path, const char *contents, bool big_endian) {
    g_autoptr(GString) saved = g_string_new(NULL);
    g_string_append(saved, big_endian ? "\xFE\xFF" : "\xFF\xFE");
    for (const char *at = contents; *at; at++)
        g_string_append_len(saved, (const char[]){0, *at, 0} + !big_endian, (gssize)2);
    put_text(path, saved);
}

void assert_any_saving_gives(const char *contents, figures expected) {
    size_t length = strlen(contents);
    put_respelled("windows.txt", "\xEF\xBB\xBF", contents, " ", "\r\n");
    put_respelled("tabs.json", "\n \t\r\n", contents, "\t ", "  \n\n");
    put_bytes("no-last-newline.gz", contents, length - 1);
    put_utf16("little", contents, false);
    put_utf16("big", contents, true);
    append_gzip_member("members", "\xEF\xBB", 2);
    append_gzip_member("members", "\xBF", 1);
    append_gzip_member("members", contents, length / 2);
    append_gzip_member("members", "", 0);
    append_gzip_member("members", contents + length / 2, length - length / 2);
    const char *const paths[] = {"windows.txt", "tabs.json", "no-last-newline.gz",
                                 "little",      "big",       "members"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++)
        assert_figures(paths[i], (gc_config){0}, expected);
}

uint64_t random_below(uint64_t *state, uint64_t limit) {
    return key_map_mix(key_map_mix(++*state)) % limit;
}
