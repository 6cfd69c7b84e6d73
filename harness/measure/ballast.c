#include "harness/measure/ballast.h"

#include "harness/measure/events.h"
#include "traces/formats.h"

void warn_of_unreachable(const char *path, double share) {
    static string_list told;
    if (!(share > 0.1))
        return;
    for (size_t i = 0; i < told.count; i++)
        if (g_str_equal(told.items[i], path))
            return;
    LIST_PUSH(told, g_intern_string(path));
    tell_words(EVENT_WARNING,
               "%s of the bytes in %s are unreachable, and are left out. Either the file holds "
               "garbage, or it lacks some of the program's roots",
               quantity(UNIT_SHARE, share), path);
}

bool read_ballast_file(run_conditions *conditions, problem *why) {
    ballast_request *ballast = &conditions->ballast;
    if (!ballast->path)
        return true;
    ballast_file *file = ballast->file = must_alloc(1, sizeof *file);
    file->graph.word_bytes = conditions->word_bytes;
    gc_error error;
    uint64_t hash;
    if (!read_live_graph(ballast->path, &file->graph, &error))
        return bad_input(why, "--ballast: %s", error.message);
    if (!file->graph.node_count)
        return bad_input(why, "--ballast: nothing in %s is live", ballast->path);
    warn_of_unreachable(ballast->path, file->graph.unreachable_share);
    if (!hash_file(ballast->path, &hash, why))
        return false;
    g_autoptr(GString) name = g_string_new(NULL);
    g_string_append(name, valid_utf8(ballast->path));
    file->name = g_intern_string(name->str);
    file->hash = hash_digits(hash);
    ballast->bytes = graph_heap_bytes(&file->graph);
    return true;
}

void ballast_file_free(ballast_file *file) {
    if (!file)
        return;
    heap_graph_free(&file->graph);
    free(file);
}

static uint64_t pair_bytes(const run_conditions *conditions) {
    return GC_PAIR_WORDS * conditions->word_bytes;
}

static uint64_t pair_count(const run_conditions *conditions) {
    return (conditions->ballast.bytes + pair_bytes(conditions) - 1) / pair_bytes(conditions);
}

uint64_t ballast_live_bytes(const run_conditions *conditions) {
    return conditions->ballast.file ? conditions->ballast.bytes
                                    : pair_count(conditions) * pair_bytes(conditions);
}

static void build_list(built_ballast *built, int64_t pairs, gc_heap *heap) {
    gc_push(heap, &built->list);
    for (; built->pairs < pairs; built->pairs++)
        built->list = gc_cons(heap, gc_fixnum(built->pairs), built->list);
}

/* The collection at the end makes the ballast old, for collectors that tell old from young. */
void build_ballast(built_ballast *built, const run_conditions *conditions, gc_run *run) {
    *built = (built_ballast){.list = GC_NIL};
    if (!conditions->ballast.bytes)
        return;
    gc_untimed_begin(run->heap);
    if (conditions->ballast.file)
        build_still_heap(&built->copy, &conditions->ballast.file->graph, run);
    else
        build_list(built, (int64_t)pair_count(conditions), run->heap);
    gc_collect(run->heap);
    gc_untimed_end(run->heap);
}

void check_ballast(const built_ballast *built, gc_run *run) {
    if (built->copy.graph)
        check_still_heap(&built->copy, run);
    gc_value pair = built->list;
    for (int64_t i = built->pairs; i-- > 0; pair = gc_peek(run->heap, gc_cdr(pair)))
        if (!gc_is_pair(pair) || gc_pair_slots(pair)[0] != gc_fixnum(i))
            gc_run_fail(run, GC_RUN_WRONG, "the ballast is damaged at pair %lld", (long long)i);
}
