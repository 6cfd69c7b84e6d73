/* Backtracking, and early reset (Appleby et al., CACM 31(6), 1988; CESP, 3.2.1).
 *
 * A bound variable that only choice points can reach will be unbound before anything reads it
 * again. So the hook unbinds it now, before it traces those choice points, and its value can die.
 */
#include "workloads/prolog/choices.h"

static void sweep_trail(choices *stack, gc_weak *weak, size_t from, size_t to) {
    for (gc_value *entry = stack->trail + from; entry < stack->trail + to; entry++) {
        if (!gc_weak_keep(weak, entry)) {
            *binding_of(*entry) = GC_NIL;
            *entry = GC_NIL;
        }
    }
}

/* Newest first, since a choice point needs the bindings made before it and none made after. */
static void reset_early(void *context, gc_weak *weak) {
    choices *stack = context;
    size_t end = stack->trail_count;
    for (size_t i = stack->goals.count; i-- > 0; end = stack->points[i].trail_mark) {
        sweep_trail(stack, weak, stack->points[i].trail_mark, end);
        gc_weak_trace(weak, stack->goals.base + i);
    }
}

static void drop_dead_entries(void *context, gc_weak *weak) {
    choices *stack = context;
    for (size_t i = 0; i < stack->trail_count; i++)
        if (!gc_weak_keep(weak, stack->trail + i))
            stack->trail[i] = GC_NIL;
}

void choices_open(choices *stack, gc_run *run, bool early_reset) {
    *stack = (choices){.run = run, .trail_capacity = 64};
    stack->trail = gc_run_alloc(run, stack->trail_capacity, sizeof(gc_value));
    stack->hook = (gc_weak_hook){.name = "trail",
                                 .sweep = early_reset ? reset_early : drop_dead_entries,
                                 .context = stack,
                                 .traces = early_reset ? &stack->goals : NULL,
                                 .loads_weakly = true};
    gc_add_weak_hook(run->heap, &stack->hook);
    if (!early_reset)
        gc_add_range(run->heap, &stack->goals);
}

void choices_push(choices *stack, gc_value goals, const clause *next_clause) {
    if (stack->goals.count == stack->capacity) {
        size_t capacity = stack->capacity = 2 * stack->capacity + 16;
        stack->goals.base = gc_run_resize(stack->run, stack->goals.base, capacity, sizeof goals);
        stack->points = gc_run_resize(stack->run, stack->points, capacity, sizeof(choice));
    }
    stack->points[stack->goals.count] = (choice){next_clause, stack->trail_count, ++stack->clock};
    stack->goals.base[stack->goals.count++] = goals;
}

const clause *choices_backtrack(choices *stack, gc_value *goals) {
    if (stack->goals.count == 0)
        return NULL;
    gc_heap *heap = stack->run->heap;
    const choice *point = stack->points + --stack->goals.count;
    while (stack->trail_count > point->trail_mark) {
        gc_value variable = gc_weak_load(heap, stack->trail + --stack->trail_count);
        if (variable != GC_NIL)
            gc_store(heap, variable, binding_of(variable), GC_NIL);
    }
    *goals = gc_weak_load(heap, stack->goals.base + stack->goals.count);
    return point->next_clause;
}

void choices_cut(choices *stack, size_t count) {
    stack->goals.count = count;
    if (count == 0)
        stack->trail_count = 0;
}

void choices_bind(choices *stack, gc_value variable, gc_value value) {
    gc_store(stack->run->heap, variable, binding_of(variable), value);
    size_t count = stack->goals.count;
    if (count == 0 || gc_raw(variable)[0] >= stack->points[count - 1].clock)
        return;
    if (stack->trail_count == stack->trail_capacity) {
        stack->trail_capacity *= 2;
        stack->trail = gc_run_resize(stack->run, stack->trail, stack->trail_capacity, sizeof value);
    }
    gc_weak_store(stack->run->heap, stack->trail + stack->trail_count++, variable);
}
