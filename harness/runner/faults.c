/* One collection's page faults, from cold memory under LRU, at every memory size. The question has
 * the `page_words`, the collection to watch (`at`), the `dead_pairs`, and the `frames` that
 * `extra_faults` is to hold. */
#include "harness/runner/paging.h"
#include "harness/runner/watch.h"

enum {
    CURVE_STEPS = 128
};

typedef struct {
    const json_t *frames;
    size_t page_words, pages;
    gc_heap *heap;
    lru_stack *collection, *walk;
    faults_record *counts;
    gc_work before;
    access_sample sample;
} meter;

static void count_access(void *context, const gc_word *address, gc_word value, bool is_store) {
    (void)value;
    meter *self = context;
    size_t word = word_number(self->heap, address);
    if ((uint64_t)self->counts->accesses++ == self->sample.due)
        access_sample_keep(&self->sample, word, is_store);
    self->counts->stores += is_store;
    lru_touch(self->collection, word / self->page_words);
}

static void begin(void *context, gc_heap *heap) {
    meter *self = context;
    faults_record *counts = self->counts = record_create(&faults_type);
    counts->objects = counts->live_bytes = counts->accesses = counts->stores = 0;
    self->heap = heap;
    self->before = heap->work;
}

static void walk_over(meter *self, const gc_word *first, size_t words) {
    size_t start = word_number(self->heap, first), page_words = self->page_words;
    if (words == 0 || start >= self->heap->arena_words)
        return;
    size_t end = MIN(start + words, self->heap->arena_words);
    for (size_t page = start / page_words; page * page_words < end; page++)
        lru_touch(self->walk, page);
}

/* ICOT's walk reads an object's first word and all of its slots on arrival. */
static void visit(void *context, gc_value object) {
    meter *self = context;
    self->counts->objects++;
    self->counts->live_bytes += (int64_t)(gc_size_words(object) * gc_heap_word_bytes(self->heap));
    walk_over(self, gc_address(object), 1);
    walk_over(self, gc_slots(object), gc_slot_count(object));
}

static void add_point(json_t *curve, const uint64_t *faults, size_t frames) {
    json_t *point = json_append(curve, json_array());
    json_append(point, frames);
    json_append(point, faults[frames]);
}

/* Keeps a point at each step along either axis, faults being on a log scale, and with it the top
 * of any cliff. */
static json_t *thinned_curve(const uint64_t *faults, size_t needed) {
    json_t *curve = json_array();
    double step_down = needed ? log1p((double)faults[1]) / CURVE_STEPS : 0;
    for (size_t frames = 1, kept = 0; frames <= needed; frames++) {
        bool fell = faults[frames] < faults[frames - 1] &&
                    log1p((double)faults[kept]) - log1p((double)faults[frames]) >= step_down;
        if (kept && !fell && frames - kept <= needed / CURVE_STEPS && frames < needed)
            continue;
        if (fell && kept < frames - 1)
            add_point(curve, faults, frames - 1);
        add_point(curve, faults, kept = frames);
    }
    return curve;
}

static void add_faults(const meter *self, json_t *findings) {
    size_t needed = lru_frames_needed(self->collection);
    g_autofree uint64_t *faults = lru_extra_faults(self->collection);
    if (!faults)
        fail_at_once("the machine is out of memory");
    json_t *extra = json_set(findings, "extra_faults", json_object());
    for (size_t i = 0; i < json_array_size(self->frames); i++) {
        uint64_t frames = (uint64_t)json_integer_value(json_array_get(self->frames, i));
        json_set(extra, format_string("%" PRIu64, frames), (int64_t)faults[MIN(frames, needed)]);
    }
    json_set(findings, "curve", thinned_curve(faults, needed));
}

static json_t *address_map(const meter *self) {
    json_t *map = json_object();
    json_set(map, "pages", self->pages);
    json_t *points = json_set(map, "points", json_array());
    for (size_t i = 0; i < self->sample.count; i++) {
        const sampled_access *access = &self->sample.accesses[i];
        json_t *point = json_append(points, json_array());
        json_append(point, access->time);
        json_append(point, (double)access->word / (double)self->page_words);
        json_append(point, (int64_t)access->is_store);
    }
    return map;
}

static json_t *finish(void *context, gc_heap *heap) {
    meter *self = context;
    faults_record *counts = self->counts;
    gc_each_live_object(heap, visit, self);
    counts->traced_objects = (int64_t)(heap->work.traced_objects - self->before.traced_objects);
    if (!(gc_promises(gc_heap_collector(heap), &heap->args) & GC_NEVER_MOVES))
        counts->copied_bytes = (int64_t)((heap->work.copied_words - self->before.copied_words) *
                                         gc_heap_word_bytes(heap));
    counts->loads = counts->accesses - counts->stores;
    counts->pages_touched = (int64_t)lru_pages_touched(self->collection);
    counts->frames_needed = (int64_t)lru_frames_needed(self->collection);
    counts->walk_frames_needed = (int64_t)lru_frames_needed(self->walk);

    json_t *findings = record_findings(&counts->head);
    add_faults(self, findings);
    json_set(findings, "address_map", address_map(self));

    return findings;
}

bool probe_faults(const run_plan *plan, const json_t *question, execution *ran, problem *why) {
    size_t page_words = (size_t)MAX(json_get_integer(question, "page_words"), 1);
    size_t pages = (plan->heap_bytes / plan->conditions.word_bytes + page_words - 1) / page_words;
    meter self = {json_object_get(question, "frames"), page_words, pages,
                  .collection = lru_new(pages), .walk = lru_new(pages)};
    collection_watcher watcher = {(uint64_t)json_get_integer(question, "at"),
                                  &self,
                                  .begin = begin,
                                  .tracer = count_access,
                                  .finish = finish,
                                  .dead_pairs = json_get_integer(question, "dead_pairs")};
    if (self.collection && self.walk)
        return watch_collection(plan, &watcher, ran, why);
    return bad_input(why, "a heap of %s has %s pages, too many to simulate: raise --page-words",
                     human_size((double)plan->heap_bytes), human_count((int64_t)pages));
}
