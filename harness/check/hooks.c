/* Programs that use the weak hook as a string table does, and as Prolog's trail does. */
#include "harness/check/programs.h"

/* Entry i is token i, or nil. */
typedef struct {
    gc_weak_hook hook;
    const gc_heap *heap;
    gc_value *entries;
    bool *is_new; /* made since the hook last ran */
    size_t count;
    const char *fault; /* a hook cannot end the run, so it leaves word */
    size_t faulty_entry;
} weak_tokens;

static void blame_entry(weak_tokens *table, size_t index, const char *fault) {
    table->fault = fault;
    table->faulty_entry = index;
}

/* It skips the older entries whenever it is told that it may. */
static void sweep_tokens(void *context, gc_weak *weak) {
    weak_tokens *table = context;
    for (size_t i = 0; i < table->count; i++) {
        if (!table->is_new[i] && gc_weak_young_only(weak))
            continue;
        table->is_new[i] = false;
        gc_value before = table->entries[i];
        bool alive = gc_weak_is_alive(weak, before);
        if (!alive && !is_token(table->heap, gc_peek(table->heap, before), i))
            blame_entry(table, i, "was overwritten before the hook could read it");
        if (gc_weak_keep(weak, table->entries + i) != alive)
            blame_entry(table, i, "was called both dead and alive");
        if (!alive)
            table->entries[i] = GC_NIL;
    }
}

static weak_tokens *new_table(gc_run *run, size_t count) {
    weak_tokens *table = gc_run_alloc(run, 1, sizeof *table);
    *table = (weak_tokens){.hook = {.sweep = sweep_tokens, .context = table},
                           .heap = run->heap,
                           .entries = gc_run_alloc(run, count, sizeof(gc_value)),
                           .is_new = gc_run_alloc(run, count, sizeof(bool)),
                           .count = count};
    gc_add_weak_hook(run->heap, &table->hook);
    return table;
}

static gc_value enter_token(gc_run *run, weak_tokens *table, size_t index) {
    gc_value token = new_token(run->heap, index);
    table->is_new[index] = true;
    return table->entries[index] = token;
}

/* `strong` has the same token wherever it is not nil. */
static void check_table(gc_run *run, const weak_tokens *table, const gc_value *strong) {
    if (table->fault)
        gc_run_fail(run, GC_RUN_WRONG, "a weak entry's pair %s; path: weak entry %zu", table->fault,
                    table->faulty_entry);
    for (size_t i = 0; i < table->count; i++) {
        gc_value entry = gc_peek(run->heap, table->entries[i]);
        if (strong[i] != GC_NIL)
            expect_value(run, entry, strong[i], "weak entry %zu", i);
        if (entry != GC_NIL)
            expect_token(run, entry, i, "weak entry %zu", i);
    }
}

/* A collector that makes no promise about garbage may keep some, but not most of it. */
static void check_dead_are_dropped(gc_run *run, const weak_tokens *table, const gc_value *strong) {
    size_t dead = 0, kept = 0, example = 0;
    for (size_t i = 0; i < table->count; i++) {
        dead += strong[i] == GC_NIL;
        if (strong[i] == GC_NIL && table->entries[i] != GC_NIL) {
            kept++;
            example = i;
        }
    }
    if (kept > (has_promise(run, GC_LEAVES_NO_GARBAGE) ? 0 : dead / 2))
        gc_run_fail(run, GC_RUN_WRONG,
                    "the pair at %p is garbage, but a full collection told the hook that it is "
                    "alive, as for %zu of %zu dead entries; path: weak entry %zu",
                    (void *)gc_address(table->entries[example]), kept, dead, example);
}

void weak_table(gc_run *run) {
    size_t count = size_of_program(run);
    gc_value *strong = new_roots(run, count), *old = new_roots(run, 1);
    weak_tokens *table = new_table(run, count);
    for (int round = 0; round < 4; round++) {
        for (size_t i = 0; i < count; i++) {
            if (strong[i] == GC_NIL)
                strong[i] = enter_token(run, table, i);
            if (pick(run, 2))
                strong[i] = GC_NIL;
            /* A store from old to young may widen the next partial collection. */
            gc_value young = gc_cons(run->heap, GC_NIL, GC_NIL);
            if (i % 16 == 0)
                *old = young;
            else if (i % 16 == 15)
                gc_set_car(run->heap, *old, young);
            check_table(run, table, strong);
        }
        churn(run);
        check_table(run, table, strong);
        check_dead_are_dropped(run, table, strong);
    }
    gc_run_done(run, 0);
}

/* Entries that nothing else reaches are read back and rooted, at every stage of a cycle. */
void revival(gc_run *run) {
    size_t count = size_of_program(run);
    gc_value *strong = new_roots(run, count), *ballast = new_roots(run, 1);
    weak_tokens *table = new_table(run, count);
    for (size_t i = 0; i < 8 * count; i++) /* so that marking takes many steps */
        *ballast = gc_cons(run->heap, GC_NIL, *ballast);
    for (size_t step = 0; step < 16 * count; step++) {
        size_t at = pick(run, count);
        if (strong[at] != GC_NIL)
            strong[at] = GC_NIL;
        else if ((strong[at] = gc_weak_load(run->heap, table->entries + at)) == GC_NIL)
            strong[at] = enter_token(run, table, at);
        litter(run, 2);
        check_table(run, table, strong);
    }
    gc_run_done(run, 0);
}

static void trace_trail(void *context, gc_weak *weak) {
    const gc_range *trail = context;
    for (size_t i = 0; i < trail->count; i++)
        gc_weak_trace(weak, trail->base + i);
}

/* What only a hook's range reaches stays alive, also in the eyes of the hooks that follow. Some of
 * it is shared with the roots, and so was traced already. */
void tracing_hook(gc_run *run) {
    size_t count = size_of_program(run);
    gc_value *strong = new_roots(run, count);
    gc_range trail = {.base = gc_run_alloc(run, count, sizeof(gc_value)), .count = count};
    gc_weak_hook hook = {.sweep = trace_trail, .context = &trail, .traces = &trail};
    gc_add_weak_hook(run->heap, &hook);
    weak_tokens *table = new_table(run, count);
    for (int round = 0; round < 3; round++) {
        for (size_t i = 0; i < count; i++) {
            if (round > 0 && pick(run, 2))
                continue;
            litter(run, 1);
            trail.base[i] = enter_token(run, table, i);
            strong[i] = pick(run, 3) ? GC_NIL : trail.base[i];
        }
        churn(run);
        check_table(run, table, trail.base);
        check_table(run, table, strong);
    }
    gc_run_done(run, 0);
}

typedef struct {
    gc_range range;
    size_t told_alive; /* in the last collection, of those that the hook was about to trace */
} asking_trail;

static void ask_and_trace(void *context, gc_weak *weak) {
    asking_trail *trail = context;
    trail->told_alive = 0;
    for (size_t i = 0; i < trail->range.count; i++) {
        trail->told_alive +=
            gc_is_ref(trail->range.base[i]) && gc_weak_is_alive(weak, trail->range.base[i]);
        gc_weak_trace(weak, trail->range.base + i);
    }
}

/* Tokens move from a hook's range into new objects at every stage of a cycle. Those that are left
 * in it must not look alive to a full collection. An odd size reads it with gc_weak_load. */
void taking_from_a_hook(gc_run *run) {
    gc_heap *heap = run->heap;
    size_t count = size_of_program(run);
    gc_value *taken = new_roots(run, count), *ballast = new_roots(run, 1);
    asking_trail trail = {
        .range = {.base = gc_run_alloc(run, count, sizeof(gc_value)), .count = count}};
    gc_weak_hook hook = {.sweep = ask_and_trace,
                         .context = &trail,
                         .traces = &trail.range,
                         .loads_weakly = count % 2};
    gc_add_weak_hook(heap, &hook);
    for (size_t i = 0; i < 3 * count / 2; i++) { /* so that marking takes many steps */
        gc_value link = gc_alloc(heap, 0, 0, 31);
        gc_set(heap, link, 0, *ballast);
        *ballast = link;
    }
    for (size_t step = 0; step < 32 * count; step++) {
        size_t i = pick(run, count);
        gc_value *slot = trail.range.base + i;
        if (*slot != GC_NIL) {
            taken[i] = gc_cons(heap, hook.loads_weakly ? gc_weak_load(heap, slot) : *slot, GC_NIL);
            *slot = GC_NIL;
        } else {
            if (taken[i] != GC_NIL)
                expect_token(run, gc_load_car(heap, taken[i]), i, "root %zu -> slot 0", i);
            if (pick(run, 2))
                gc_weak_store(heap, slot, new_token(heap, i));
        }
        litter(run, 1);
    }
    gc_collect(heap);
    if (trail.told_alive && has_promise(run, GC_TRACES_FOR_HOOKS) &&
        has_promise(run, GC_LEAVES_NO_GARBAGE))
        gc_run_fail(run, GC_RUN_WRONG,
                    "a full collection told a hook that %zu objects are alive, which only its "
                    "range holds; path: none from any root",
                    trail.told_alive);
    gc_run_done(run, 0);
}
