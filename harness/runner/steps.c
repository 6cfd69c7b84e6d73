/* Every load and store of one collection of a small heap, for the step view.
 *
 * A word is written so that it means the same in every process: "@12+7" is the address of heap
 * word 12 with tag 7, "r0+3" that of root 0 with tag 3, and "x1f" any other, in hexadecimal.
 * An address ends in "*" if a collector has flagged it in its top bit. */

#include "harness/runner/watch.h"

enum {
    MAX_STEPPED_WORDS = 2048, /* live */
    MAX_STEPPED_ROOTS = 256,  /* that hold references; the page shows no more */
    MAX_STEPS = 20000
};

#define TOP_BIT ((gc_word)1 << 63)

typedef struct {
    gc_value *slot;
    gc_value seen;
} root;

typedef struct {
    const char *workload;
    gc_heap *heap;
    gc_word *shadow; /* the arena as the steps so far have left it */
    LIST(root) roots;
    json_t *findings, *steps;
} recorder;

static json_t *describe_word(const recorder *self, gc_word word) {
    char chars[32];
    const gc_word *address = gc_address(word & ~TOP_BIT);
    const char *flag = word & TOP_BIT ? "*" : "";
    size_t number = word_number(self->heap, address);
    if (number <= self->heap->arena_words)
        snprintf(chars, sizeof chars, "@%zu+%u%s", number, gc_tag_of(word), flag);
    else
        snprintf(chars, sizeof chars, "x%" PRIx64, word);
    for (size_t i = 0; i < self->roots.count; i++)
        if (self->roots.items[i].slot == address)
            snprintf(chars, sizeof chars, "r%zu+%u%s", i, gc_tag_of(word), flag);
    return json_of_string(chars);
}

static json_t *add_step(recorder *self, const char *action) {
    if (json_array_size(self->steps) == MAX_STEPS)
        answer_with(&(execution){.message = format_string("the collection takes more than %s steps",
                                                          human_count(MAX_STEPS)),
                                 .result = ABSENT});
    json_t *step = json_append(self->steps, json_array());
    json_append(step, action);
    return step;
}

static json_t *add_access(recorder *self, const char *action, size_t place, gc_word word) {
    json_t *step = add_step(self, action);
    json_append(step, place);
    json_append(step, describe_word(self, word));
    return step;
}

static void add_change(recorder *self, const char *action, size_t number, gc_word word) {
    json_append(add_access(self, action, number, word), describe_word(self, self->shadow[number]));
    self->shadow[number] = word;
}

/* Roots are not traced, so a change to one is found at the next access. */
static void notice_roots(recorder *self) {
    for (size_t i = 0; i < self->roots.count; i++) {
        root *watched = &self->roots.items[i];
        if (*watched->slot != watched->seen)
            add_access(self, "root", i, watched->seen = *watched->slot);
    }
}

static void note_access(void *context, const gc_word *address, gc_word word, bool is_store) {
    recorder *self = context;
    notice_roots(self);
    if (is_store)
        add_change(self, "store", word_number(self->heap, address), word);
    else
        add_access(self, "load", word_number(self->heap, address), word);
}

static void note_phase(void *context, const char *name) {
    notice_roots(context);
    json_append(add_step(context, "phase"), name);
}

static void notice_changes(recorder *self, const char *action) {
    for (size_t number = 0; number < self->heap->arena_words; number++)
        if (self->shadow[number] != self->heap->arena[number])
            add_change(self, action, number, self->heap->arena[number]);
}

/* The mutator has run, and its stack, where the roots were, is another one. */
static void resume(void *context, gc_heap *heap) {
    (void)heap;
    recorder *self = context;
    self->roots.count = 0;
    notice_changes(self, "mutator");
}

typedef struct {
    const recorder *recorder;
    json_t *objects, *extents;
} snapshot;

static void note_object(void *context, gc_value object) {
    const snapshot *self = context;
    const gc_word *address = gc_address(object);
    gc_layout layout = gc_layout_of(*address);
    json_t *item = json_append(self->objects, json_object());
    json_set(item, "at", (int64_t)word_number(self->recorder->heap, address));
    json_set(item, "first_slot", layout.first_slot);
    json_t *words = json_set(item, "words", json_array());
    for (size_t i = 0; i < layout.words; i++)
        json_append(words, describe_word(self->recorder, address[i]));
}

static void note_extent(void *context, gc_word *start, size_t words, gc_extent_kind kind) {
    static const char *const names[] = {[GC_EXTENT_USED] = "used",
                                        [GC_EXTENT_FREE] = "free",
                                        [GC_EXTENT_RESERVE] = "reserve",
                                        [GC_EXTENT_WASTE] = "waste",
                                        [GC_EXTENT_TABLE] = "table"};
    const snapshot *self = context;
    if (words == 0 || json_array_size(self->extents) == MAX_STEPS)
        return;
    json_t *item = json_append(self->extents, json_array());
    json_append(item, (int64_t)word_number(self->recorder->heap, start));
    json_append(item, words);
    json_append(item, names[kind]);
}

static void take_snapshot(const recorder *self, const char *moment) {
    int64_t live_words =
        (int64_t)(gc_heap_census(self->heap).live_bytes / gc_heap_word_bytes(self->heap));
    problem why;
    if (live_words > MAX_STEPPED_WORDS) {
        bad_input(&why, "--steps shows at most %s live words, and %s has %s: try tree:depth=3",
                  human_count(MAX_STEPPED_WORDS), self->workload, human_count(live_words));
        answer_problem(&why);
    }
    json_t *state = json_set(self->findings, moment, json_object());
    snapshot taken = {self, json_set(state, "objects", json_array()), NULL};
    taken.extents = json_set(state, "extents", json_array());
    gc_each_live_object(self->heap, note_object, &taken);
    if (gc_heap_collector(self->heap)->extents)
        gc_heap_collector(self->heap)->extents(self->heap, note_extent, &taken);
}

static void begin(void *context, gc_heap *heap) {
    recorder *self = context;
    self->heap = heap;
    self->findings = json_object();
    take_snapshot(self, "before");
    self->shadow = must_alloc(heap->arena_words, GC_WORD_BYTES);
    memcpy(self->shadow, heap->arena, heap->arena_words * GC_WORD_BYTES);

    json_t *roots = json_set(self->findings, "roots", json_array());
    gc_value *slot;
    GC_EACH_ROOT(heap, slot)
        if (gc_is_ref(*slot) && self->roots.count < MAX_STEPPED_ROOTS) {
            LIST_PUSH(self->roots, (root){slot, *slot});
            json_append(roots, describe_word(self, *slot));
        }
    self->steps = json_set(self->findings, "steps", json_array());
}

static json_t *finish(void *context, gc_heap *heap) {
    (void)heap;
    recorder *self = context;
    notice_roots(self);
    notice_changes(self, "untraced");
    take_snapshot(self, "after");
    free(self->shadow);
    free(self->roots.items);
    return self->findings;
}

bool probe_steps(const run_plan *plan, const json_t *question, execution *ran, problem *why) {
    uint64_t at = (uint64_t)json_get_integer(question, "at");
    recorder self = {.workload = plan->workload->spec};
    collection_watcher watcher = {at,         &self,       begin,  resume,
                                  note_phase, note_access, finish, at ? 0 : DEAD_PAIRS};
    return watch_collection(plan, &watcher, ran, why);
}
