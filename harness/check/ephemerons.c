/* Programs that use ephemerons as a weak map does, and finalizers as a table of open files does. */
#include "harness/check/programs.h"

/* Entry i maps token i to a pair of token i + count and the key itself. */
typedef struct {
    gc_run *run;
    size_t count;
    gc_value *keys, *entries, *values; /* the roots for each, or nil */
} weak_map;

static void put_entry(const weak_map *map, size_t i) {
    gc_heap *heap = map->run->heap;
    map->keys[i] = new_token(heap, i);
    gc_value value = new_token(heap, i + map->count);
    value = gc_cons(heap, value, map->keys[i]);
    map->entries[i] = gc_ephemeron(heap, map->keys[i], value);
}

/* It reads through the barriers, and so may revive the key. False if the entry is cleared. */
static bool check_entry(const weak_map *map, size_t i) {
    gc_run *run = map->run;
    gc_value key = gc_ephemeron_key(run->heap, map->entries[i]);
    gc_value value = gc_ephemeron_value(run->heap, map->entries[i]);
    if (map->keys[i] != GC_NIL)
        expect_value(run, key, map->keys[i], "ephemeron %zu -> key", i);
    if (key == GC_NIL) {
        expect_value(run, value, GC_NIL, "ephemeron %zu, with no key -> value", i);
        return false;
    }
    expect_token(run, key, i, "ephemeron %zu -> key", i);
    if (!gc_is_pair(value))
        expect_token(run, value, i, "ephemeron %zu -> value", i);
    expect_token(run, gc_load_car(run->heap, value), i + map->count,
                 "ephemeron %zu -> value -> slot 0", i);
    expect_value(run, gc_load_cdr(run->heap, value), key, "ephemeron %zu -> value -> slot 1", i);
    return true;
}

static void change_entry(const weak_map *map, size_t i) {
    gc_heap *heap = map->run->heap;
    size_t choice = pick(map->run, 6);
    if (map->entries[i] == GC_NIL || choice == 0) {
        map->values[i] = GC_NIL;
        put_entry(map, i);
    } else if (choice == 1) {
        map->keys[i] = gc_ephemeron_key(heap, map->entries[i]);
    } else if (choice == 2) {
        map->values[i] = gc_ephemeron_value(heap, map->entries[i]);
    } else if (choice == 3) {
        check_entry(map, i);
    } else {
        map->keys[i] = map->values[i] = GC_NIL;
    }
}

/* Keys are dropped, and read back out of their entries, at every stage of a cycle. */
void ephemeron_map(gc_run *run) {
    size_t count = size_of_program(run);
    weak_map map = {run, count, new_roots(run, count), new_roots(run, count),
                    new_roots(run, count)};
    for (int round = 0; round < 4; round++) {
        for (size_t step = 0; step < 6 * count; step++) {
            change_entry(&map, step < count ? step : pick(run, count));
            litter(run, 2);
        }
        churn(run);
        for (size_t i = 0; i < count; i++) {
            bool is_held = map.keys[i] != GC_NIL || map.values[i] != GC_NIL;
            if (check_entry(&map, i) != is_held &&
                (is_held || has_promise(run, GC_LEAVES_NO_GARBAGE)))
                gc_run_fail(run, GC_RUN_WRONG,
                            "after a full collection, an ephemeron %s; path: ephemeron %zu",
                            is_held ? "has lost a key that is reachable"
                                    : "still has a key that only its value holds",
                            i);
        }
    }
    gc_run_done(run, 0);
}

/* Each value leads to the next key through a pair, and the ephemerons are made last first. */
void ephemeron_chain(gc_run *run) {
    gc_heap *heap = run->heap;
    size_t count = size_of_program(run);
    gc_value *roots = new_roots(run, 3), *table = roots, *key = roots + 1, *next = roots + 2;
    *table = gc_alloc(heap, 0, 0, count);
    for (size_t i = count; i-- > 0; *next = *key) {
        *key = gc_cons(heap, gc_fixnum((int64_t)i), GC_NIL);
        gc_value value = gc_cons(heap, *next, GC_NIL), entry = gc_ephemeron(heap, *key, value);
        gc_set(heap, *table, i, entry);
    }
    *next = GC_NIL;
    /* Then only the second half is left, and then none. */
    for (size_t first = 0; first <= count; first += (count + 1) / 2) {
        churn(run);
        gc_value expected = *key, middle = GC_NIL;
        for (size_t i = 0; i < count; i++) {
            gc_value entry = gc_load_at(heap, *table, i), found = gc_ephemeron_key(heap, entry);
            if (i >= first || has_promise(run, GC_LEAVES_NO_GARBAGE))
                expect_value(run, found, i < first ? GC_NIL : expected,
                             "ephemeron %zu of a chain -> key", i);
            middle = i == first + (count + 1) / 2 ? found : middle;
            if (i >= first)
                expected = gc_load_car(heap, gc_ephemeron_value(heap, entry));
        }
        *key = middle;
    }
    gc_run_done(run, 0);
}

typedef struct {
    gc_run *run;
    size_t count;
    gc_value *held, *notes; /* the roots of token i, and of an ephemeron with it as the key */
    bool *is_open;          /* token i has a finalizer that has not been seen */
} open_files;

/* Half of them are brought back to life, and must not come again. */
static void close_finalized(const open_files *files) {
    gc_run *run = files->run;
    for (gc_value file; (file = gc_next_finalized(run->heap)) != GC_NIL;) {
        size_t i = gc_is_pair(file) ? (size_t)gc_fixnum_value(gc_car(file)) : 0;
        i = i < files->count ? i : 0;
        expect_token(run, file, i, "the queue of finalizers");
        if (!files->is_open[i] || files->held[i] != GC_NIL)
            gc_run_fail(
                run, GC_RUN_WRONG, "the pair at %p was finalized %s; path: the queue of finalizers",
                (void *)gc_address(file), files->is_open[i] ? "while it is a root" : "twice");
        expect_token(run, gc_ephemeron_value(run->heap, files->notes[i]), i,
                     "ephemeron %zu, whose key is finalized -> value", i);
        files->is_open[i] = false;
        files->held[i] = pick(run, 2) ? file : GC_NIL;
    }
}

static void open_file(const open_files *files, size_t i) {
    gc_heap *heap = files->run->heap;
    files->held[i] = new_token(heap, i);
    gc_add_finalizer(heap, files->held[i]);
    gc_value note = new_token(heap, i);
    files->notes[i] = gc_ephemeron(heap, files->held[i], note);
    if (i % 3 == 0)
        gc_add_finalizer(heap, files->held[i]);
    files->is_open[i] = true;
}

void finalizers(gc_run *run) {
    size_t count = size_of_program(run);
    open_files files = {run, count, new_roots(run, count), new_roots(run, count),
                        gc_run_alloc(run, count, sizeof(bool))};
    for (int round = 0; round < 4; round++) {
        for (size_t step = 0; step < 6 * count; step++) {
            size_t i = pick(run, count);
            if (files.is_open[i])
                files.held[i] = GC_NIL;
            else if (pick(run, 2))
                open_file(&files, i);
            litter(run, 2);
            if (pick(run, 16) == 0)
                close_finalized(&files);
        }
        churn(run);
        churn(run); /* the queue holds them meanwhile */
        close_finalized(&files);
        for (size_t i = 0; i < count && has_promise(run, GC_LEAVES_NO_GARBAGE); i++)
            if (files.is_open[i] && files.held[i] == GC_NIL)
                gc_run_fail(
                    run, GC_RUN_WRONG,
                    "a dead pair was not finalized by a full collection; path: none from any root");
    }
    gc_run_done(run, 0);
}
