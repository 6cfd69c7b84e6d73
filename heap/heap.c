/* A heap's life, and its counts. */
#include "heap/extremes.h"
#include "heap/internal.h"
#include "heap/verifier/verifier.h"

#include <inttypes.h>
#include <stdlib.h>

int gc_library_version(void) {
    return GCLAB_VERSION;
}

unsigned gc_promises(const gc_collector *collector, const gc_args *args) {
    gc_args defaults = gc_default_args(collector->options);
    unsigned promises = collector->promises_with ? collector->promises_with(args ? args : &defaults)
                                                 : collector->promises;
    return promises | (promises & GC_NEVER_MOVES ? GC_PINS : 0);
}

size_t gc_counter_count(const gc_collector *collector) {
    size_t count = 0;
    while (collector->counters && count < GC_MAX_COUNTERS && collector->counters[count].name)
        count++;
    return count;
}

static size_t word_bytes_of(const gc_config *config) {
    return config->word_bytes ? config->word_bytes : GC_WORD_BYTES;
}

static bool check_arena(const gc_config *config, gc_error *error) {
    size_t scale = GC_WORD_BYTES / word_bytes_of(config);
    if (!config->arena)
        return gc_machine_has(smaller(config->heap_bytes, SIZE_MAX / scale) * scale, error);
    if (config->grow || (config->collector->needs & GC_NEEDS_COLOURS))
        return gc_refuse(
            error,
            "a heap that grows or has colours maps its own memory, and cannot be given an arena");
    if (scale > 1)
        return gc_refuse(error, "a heap that stands for a 32-bit one cannot be given an arena");
    if (config->collector->needs & GC_NEEDS_NO_ARENA)
        return gc_refuse(error, "collector '%s' finds its own memory, and cannot be given an arena",
                         config->collector->name);
    return (uintptr_t)config->arena % GC_WORD_BYTES == 0 ||
           gc_refuse(error, "the arena at %p is not aligned to 8 bytes", config->arena);
}

static bool check_config(const gc_config *config, gc_error *error) {
    const gc_collector *collector = config->collector;
    if (!collector)
        return gc_refuse(error, "no collector was chosen");
    if (!collector->init || !collector->usage)
        return gc_refuse(error, "collector '%s' needs both `init` and `usage`", collector->name);
    if ((collector->needs & GC_NEEDS_LOAD_BARRIER) && !collector->load)
        return gc_refuse(error, "collector '%s' needs a load barrier, and has no `load`",
                         collector->name);
    if ((collector->needs & GC_NEEDS_COLOURS) &&
        (!collector->peek || !(collector->needs & GC_NEEDS_LOAD_BARRIER)))
        return gc_refuse(error,
                         "collector '%s' needs colours, and so both a load barrier and `peek`",
                         collector->name);
    if ((collector->needs & GC_NEEDS_BODY) && (gc_promises(collector, config->args) & GC_SHARED))
        return gc_refuse(error,
                         "collector '%s' cannot have both GC_NEEDS_BODY and GC_SHARED, since a "
                         "thread may leave a gap of one word",
                         collector->name);
    if (config->grow && !gc_check_growth(config->grow, collector, config->args, error))
        return false;
    if (word_bytes_of(config) != 4 && word_bytes_of(config) != GC_WORD_BYTES)
        return gc_refuse(error, "a word has 4 or 8 bytes, not %zu", config->word_bytes);
    if (config->heap_bytes < word_bytes_of(config))
        return gc_refuse(error, "a heap of %zu bytes holds not one word", config->heap_bytes);
    if (!(config->trigger >= 0 && config->trigger <= 1))
        return gc_refuse(error, "the trigger is a share between 0 and 1, not %g", config->trigger);
    return check_arena(config, error);
}

static gc_word *refuse_all(gc_heap *heap, size_t words, gc_word *header) {
    (void)heap, (void)words, (void)header;
    return NULL;
}

static void release(whole_heap *h) {
    gc_end_team(h);
    gc_free_workers(h);
    if (h->owns_arena)
        gc_unmap_arena(h);
    gc_verifier_destroy(h->verifier);
    gc_free_threads(h);
    gc_free_registry(&h->registry);
    free(h->kept);
    free(h->heap.state);
    free(h);
}

/* A collector's sizes are in this machine's bytes, so it is given as many words as were meant. */
static bool scale_option(const whole_heap *h, const gc_option *option, int64_t *value,
                         gc_error *error) {
    int64_t scale = (int64_t)(GC_WORD_BYTES / h->word_bytes);
    if (option->kind != GC_OPTION_SIZE || *value <= 0 || scale == 1)
        return true;
    if (*value > option->max / scale)
        return gc_refuse(error, "with words of %zu bytes, %s is at most %" PRId64, h->word_bytes,
                         option->name, option->max / scale);
    *value *= scale;
    return true;
}

static bool start(whole_heap *h, const gc_config *config, gc_error *error) {
    gc_heap *heap = &h->heap;
    bool has_handle = gc_init_threads(h);
    for (size_t i = 0; i < gc_option_count(h->collector.options); i++)
        if (!scale_option(h, &h->collector.options[i], &heap->args.values[i], error))
            return false;
    heap->state = calloc(1, h->collector.state_size + 1);
    h->verifier = config->verify ? gc_verifier_create(h) : NULL;
    if (!has_handle || !heap->state || (config->verify && !h->verifier))
        return gc_refuse(error, "the system has no memory for a heap's records");
    gc_grow_roots(heap);
    if (config->arena) {
        heap->arena = memset(config->arena, 0, heap->arena_words * GC_WORD_BYTES);
    } else if (!(h->collector.needs & GC_NEEDS_NO_ARENA)) {
        if (!gc_map_arena(h, config, error))
            return false;
        h->owns_arena = true;
    }
    if (heap->colour_shift)
        gc_set_good_colour(heap, 0);
    return h->collector.init(heap, error);
}

static gc_heap *create_with_arena_of(size_t words, const gc_config *config, gc_error *error) {
    whole_heap *h = gc_alloc_lines(sizeof *h);
    if (!h) {
        gc_refuse(error, "the system has no memory for a heap's records");
        return NULL;
    }
    h->record = config->collector;
    h->collector = *config->collector;
    if (!h->collector.allocate)
        h->collector.allocate = refuse_all;
    h->heap.args = config->args ? *config->args : gc_default_args(h->collector.options);
    h->word_bytes = word_bytes_of(config);
    h->heap.arena_words = words;
    h->unmapped_table_words = config->heap_bytes / h->word_bytes - words;
    h->promises = gc_promises(h->record, &h->heap.args);
    h->trigger = config->trigger > 0 ? config->trigger : 1;
    h->allow_thrashing = config->allow_thrashing;
    h->stress = h->until_stress = h->collector.collect ? config->stress : 0;
    h->alarm = h->pace = NEVER;
    h->heap.grows = config->grow && gc_read_growth(config->grow, &h->growth, NULL);
    h->clock.runs = (h->collector.needs & GC_NEEDS_CLOCK) || h->growth.balance_bytes > 0;
    h->clock.is_repeatable = config->repeatable;
    h->registry = EMPTY_REGISTRY;
    if (!start(h, config, error)) {
        release(h);
        return NULL;
    }
    h->has_started = true;
    h->first.counted_to = h->heap.cursor;
    gc_usage usage = h->collector.usage(&h->heap);
    gc_note_peaks(h, &usage);
    gc_meter_size(h, &usage);
    gc_plan_trigger(h, &usage);
    limit_inline(h);
    return &h->heap;
}

/* The side tables of an empty heap hold bits and bytes, so they take twice as many of a 32-bit
 * target's words. A collector shows their share by laying them out, and is then given an arena that
 * leaves room for as much again. */
static gc_heap *create(const gc_config *config, gc_error *error) {
    size_t words = config->heap_bytes / word_bytes_of(config);
    gc_heap *heap = create_with_arena_of(words, config, error);
    if (!heap || word_bytes_of(config) == GC_WORD_BYTES)
        return heap;
    gc_usage usage = config->collector->usage(heap);
    if (usage.tables == 0)
        return heap;
    double tables = (double)usage.tables * (double)words / (double)whole(heap)->overhead.heap_words;
    gc_heap_destroy(heap);
    size_t added = (size_t)((double)words * tables / ((double)words + tables));
    return create_with_arena_of(words - added, config, error);
}

bool gc_check_no_load_barrier(const gc_collector *collector, gc_error *error) {
    return !(collector->needs & GC_NEEDS_LOAD_BARRIER) ||
           gc_refuse(error,
                     "collector '%s' needs a load barrier, and this program has none: it must "
                     "read slots with gc_load, and be compiled with GC_LOAD_BARRIER",
                     collector->name);
}

gc_heap *gc_heap_create(const gc_config *config, gc_error *error) {
    if (!check_config(config, error) || !gc_check_no_load_barrier(config->collector, error))
        return NULL;
    return create(config, error);
}

gc_heap *gc_any_heap_create(const gc_config *config, gc_error *error) {
    return check_config(config, error) ? create(config, error) : NULL;
}

void gc_heap_destroy(gc_heap *heap) {
    if (!heap)
        return;
    whole_heap *h = whole(heap);
    gc_lock(heap);
    size_t others = h->world.attached - 1;
    if (others)
        gc_fail(heap, GC_MISUSE, "gc_heap_destroy was called with %zu more thread%s still attached",
                others, others == 1 ? "" : "s");
    gc_unlock(heap);
    if (others)
        return;
    gc_hold_team(h);
    if (h->collector.destroy)
        h->collector.destroy(&h->heap);
    release(h);
}

const gc_collector *gc_heap_collector(const gc_heap *heap) {
    return whole(heap)->record;
}

size_t gc_heap_word_bytes(const gc_heap *heap) {
    return whole(heap)->word_bytes;
}

bool gc_heap_set_option(gc_heap *heap, const char *name, int64_t value) {
    const gc_option *options = whole(heap)->collector.options;
    for (size_t i = 0; i < gc_option_count(options); i++) {
        if (strcmp(options[i].name, name) != 0)
            continue;
        if (!options[i].adjustable || value < options[i].min || value > options[i].max ||
            !scale_option(whole(heap), &options[i], &value, NULL))
            return false;
        handle *first = gc_stop_world(heap);
        if (first)
            first->heap.args.values[i] = value;
        gc_unlock(heap);
        return first != NULL;
    }
    return false;
}

static gc_stats take_stats(handle *self) {
    whole_heap *h = self->whole;
    const gc_heap *heap = &h->heap;
    gc_gather_team_counts(h);
    if (!h->in_pause)
        gc_count_thread(self);
    gc_usage usage = gc_usage_seen_by(self);
    if (!h->in_pause)
        gc_meter_overhead(h, &usage);
    usage.fragmentation = 0; /* its peak is taken after collections only */
    gc_note_peaks(h, &usage);
    gc_stats stats = h->stats;
    stats.allocated_objects += self->heap.objects + self->heap.cell_objects;
    stats.header_only_objects += self->header_only_objects;
    stats.allocated_bytes = h->allocated_words * h->word_bytes;
    stats.work = heap->work;
    stats.outside_bytes = larger(stats.outside_bytes, on_target(h, atomic_load(&h->outside_peak)));
    stats.padding_bytes = heap->work.padding_words * h->word_bytes;
    stats.heap_bytes = h->overhead.heap_words * h->word_bytes;
    stats.mean_heap_bytes =
        h->overhead.sized_at
            ? (uint64_t)(h->overhead.size_by_allocation / (double)h->overhead.sized_at + 0.5) *
                  h->word_bytes
            : stats.heap_bytes;
    stats.space_bytes = usage.space * h->word_bytes;
    stats.free_bytes = usage.free * h->word_bytes;
    memcpy(stats.counters, heap->counters, sizeof stats.counters);
    return stats;
}

gc_stats gc_heap_stats(gc_heap *heap) {
    gc_stats stats = take_stats(gc_lock(heap));
    gc_unlock(heap);
    return stats;
}
