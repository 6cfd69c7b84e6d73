/* Telling a copy of a record from another measurement. An id will not do, since two folders that
 * were measured apart have the same ids. */
#include "harness/store/store.h"

typedef struct {
    uint64_t identity;
    size_t index;
    bool is_lesser; /* than a copy that has its file of pauses */
} sighting;

/* Few fields, so that a copy is still known after a tool has dropped or rounded others. */
static sighting sight_run(const run_record *run, size_t index) {
    const int64_t numbers[] = {run->repetition, run->heat,  run->cores,
                               run->total_ns,   run->gc_ns, run->outcome};
    uint64_t identity = hash_bytes(run_cell_key(run), numbers, sizeof numbers);
    if (run->total_ns == ABSENT)
        identity = hash_string(identity, run->started);
    return (sighting){identity + hash_of_members(run->machine.plugins), index, false};
}

static sighting sight_search(const any_record *search, size_t index) {
    json_t *object = record_to_json(search);
    g_autoptr(GString) line = g_string_new(NULL);
    json_write(object, line);
    sighting seen = {hash_string(0, line->str), index, false};
    json_decref(object);
    return seen;
}

static int by_identity(const void *left, const void *right) {
    const sighting *a = left, *b = right;
    if (a->identity != b->identity)
        return a->identity < b->identity ? -1 : 1;
    return a->is_lesser != b->is_lesser ? a->is_lesser - b->is_lesser
           : a->index < b->index        ? -1
                                        : 1;
}

/* Frees the sightings, and gives a flag for each record, to free. */
static bool *find_copies(sighting *all, size_t count) {
    bool *is_copy = must_alloc(count, sizeof *is_copy);
    qsort(all, count, sizeof *all, by_identity);
    for (size_t i = 1; i < count; i++)
        is_copy[all[i].index] = all[i].identity == all[i - 1].identity;
    free(all);
    return is_copy;
}

static size_t drop_copied_runs(run_list *runs) {
    size_t count = runs->count;
    sighting *all = must_alloc(count, sizeof *all);
    for (size_t i = 0; i < count; i++) {
        const char *pauses = path_join(runs->items[i].folder, runs->items[i].pauses_file);
        all[i] = sight_run(&runs->items[i], i);
        all[i].is_lesser = !path_exists(pauses);
    }
    bool *is_copy = find_copies(all, count);
    runs->count = 0;
    for (size_t i = 0; i < count; i++)
        if (is_copy[i])
            run_record_free(&runs->items[i]);
        else
            runs->items[runs->count++] = runs->items[i];
    free(is_copy);
    return count - runs->count;
}

/* A search's last record is its answer, so an old copy must not come after that. */
static void drop_copied_searches(record_list *searches) {
    size_t count = searches->count;
    sighting *all = must_alloc(count, sizeof *all);
    for (size_t i = 0; i < count; i++)
        all[i] = sight_search(searches->items[i], i);
    bool *is_copy = find_copies(all, count);
    searches->count = 0;
    for (size_t i = 0; i < count; i++)
        if (is_copy[i])
            record_free(searches->items[i]);
        else
            searches->items[searches->count++] = searches->items[i];
    free(is_copy);
}

size_t records_drop_copies(record_set *set) {
    drop_copied_searches(&set->minheaps);
    return drop_copied_runs(&set->runs);
}
