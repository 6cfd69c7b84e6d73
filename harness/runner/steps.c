/* Every load, store and note of one collection of a small heap, for the step view.
 *
 * A word is written so that it means the same in every process: "@12+7" is the address of heap
 * word 12 with tag 7, "r0+3" that of root 0 with tag 3, and "x1f" any other, in hexadecimal.
 * An address ends in "*" if a collector has flagged it in its top bit. */

#include "harness/runner/watch.h"

enum {
    MAX_STEPPED_WORDS = 2048, /* live */
    MAX_STEPPED_ROOTS = 256,  /* that hold references; the page shows no more */
    MAX_STEPS = 20000,        /* without the notes */
    MAX_NOTES = 5 * MAX_STEPS,
    MAX_BLOCKS = 4096,
    STACK_WORDS_SHOWN = 12
};

#define TOP_BIT ((gc_word)1 << 63)

typedef struct {
    gc_value *slot;
    gc_value seen;
} root;

/* Words that are numbered in a row: the arena, or each object of a collector that has none. */
typedef struct {
    const gc_word *start;
    size_t words, first;
} stretch;

#define NOWHERE SIZE_MAX

typedef struct {
    const char *workload;
    gc_heap *heap;
    LIST(stretch) stretches;
    gc_word *shadow; /* their words, as the steps so far have left them */
    LIST(root) roots;
    bool program_runs;
    json_t *findings, *steps;
    size_t notes;
    string_list texts; /* of the notes */
} recorder;

/* The end of a stretch has a number too, since a pointer may stand there. */
static size_t place_of(const recorder *self, const gc_word *address) {
    EACH(one, self->stretches) {
        size_t offset = ((uintptr_t)address - (uintptr_t)one->start) / GC_WORD_BYTES;
        if (offset <= one->words)
            return one->first + offset;
    }
    return NOWHERE;
}

static json_t *describe_word(const recorder *self, gc_word word) {
    char chars[32];
    const gc_word *address = gc_address(word & ~TOP_BIT);
    const char *flag = word & TOP_BIT ? "*" : "";
    size_t number = place_of(self, address);
    if (number != NOWHERE)
        snprintf(chars, sizeof chars, "@%zu+%u%s", number, gc_tag_of(word), flag);
    else
        snprintf(chars, sizeof chars, "x%" PRIx64, word);
    for (size_t i = 0; i < self->roots.count; i++)
        if (self->roots.items[i].slot == address)
            snprintf(chars, sizeof chars, "r%zu+%u%s", i, gc_tag_of(word), flag);
    return json_of_string(chars);
}

static _Noreturn void give_up(const char *what, int64_t limit, const char *unit) {
    answer_with(
        &(execution){.message = format_string("%s more than %s %s", what, human_count(limit), unit),
                     .result = ABSENT});
}

static json_t *add_step(recorder *self, const char *action) {
    if (json_array_size(self->steps) > MAX_STEPS + MIN(self->notes, MAX_NOTES))
        give_up("the collection takes", MAX_STEPS, "steps");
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

static void notice_changes(recorder *self, const char *action) {
    const gc_word *arena = self->heap->arena;
    size_t words = arena ? self->heap->arena_words : 0;
    if (words && memcmp(self->shadow, arena, words * GC_WORD_BYTES) != 0)
        for (size_t number = 0; number < words; number++)
            if (self->shadow[number] != arena[number])
                add_change(self, action, number, arena[number]);
}

static void note_access(void *context, const gc_word *address, gc_word word, bool is_store) {
    recorder *self = context;
    size_t place = place_of(self, address);
    if (place == NOWHERE)
        return;
    notice_roots(self);
    if (self->program_runs && self->shadow[place] != *address)
        add_change(self, "mutator", place, *address);
    if (is_store)
        add_change(self, "store", place, word);
    else
        add_access(self, "load", place, word);
}

static void note_phase(void *context, const char *name) {
    notice_roots(context);
    json_append(add_step(context, "phase"), name);
}

static size_t number_text(recorder *self, const char *text) {
    size_t number = 0;
    text = valid_utf8(text);
    while (number < self->texts.count && !g_str_equal(self->texts.items[number], text))
        number++;
    if (number == self->texts.count) {
        LIST_PUSH(self->texts, text);
        json_append(json_object_get(self->findings, "notes"), text);
    }
    return number;
}

static void add_stack(const recorder *self, json_t *step, const gc_note *note) {
    const gc_word *top = (const gc_word *)note->values[1];
    size_t depth = (note->values[1] - note->values[0]) / GC_WORD_BYTES;
    json_append(step, describe_word(self, depth));
    json_append(step, describe_word(self, note->values[2]));
    for (size_t i = MIN(depth, STACK_WORDS_SHOWN); i > 0; i--)
        json_append(step, describe_word(self, *(top - i)));
}

static void take_note(void *context, const gc_note *note) {
    static const char *const kinds[] = {
        [GC_STEP_NOTE] = "note",   [GC_POINTER_NOTE] = "pointer", [GC_STACK_NOTE] = "stack",
        [GC_SPACE_NOTE] = "space", [GC_BITMAP_NOTE] = "bitmap",   [GC_MOVE_NOTE] = "move",
        [GC_ROLE_NOTE] = "role",   [GC_LINK_NOTE] = "link"};
    recorder *self = context;
    bool is_explained = json_object_get(self->findings, "idea");
    if (note->kind == GC_IDEA_NOTE && !is_explained) {
        json_set(self->findings, "idea", valid_utf8(note->text));
        json_set(self->findings, "notes", json_array());
    }
    if (note->kind == GC_IDEA_NOTE || !is_explained)
        return;
    notice_roots(self);
    if (self->program_runs && note->kind == GC_STEP_NOTE)
        notice_changes(self, "mutator");
    self->notes++;
    json_t *step = add_step(self, kinds[note->kind]);
    json_append(step, number_text(self, note->text));
    if (note->kind == GC_STACK_NOTE) {
        add_stack(self, step, note);
        return;
    }
    size_t count = GC_NOTE_VALUES;
    while (count > 0 && note->values[count - 1] == 0)
        count--;
    for (size_t i = 0; i < count; i++)
        json_append(step, describe_word(self, note->values[i]));
}

static bool is_listed(const recorder *self, const gc_value *slot) {
    EACH(one, self->roots)
        if (one->slot == slot)
            return true;
    return false;
}

/* A program may register a slot twice, but it is one word with one name. */
static void list_roots(recorder *self, json_t *roots) {
    gc_value *slot;
    GC_EACH_ROOT(self->heap, slot)
        if (gc_is_ref(*slot) && self->roots.count < MAX_STEPPED_ROOTS && !is_listed(self, slot)) {
            LIST_PUSH(self->roots, (root){slot, *slot});
            json_append(roots, describe_word(self, *slot));
        }
}

/* The roots lie in the program's stack, which will be another one by the next pause. */
static void suspend(void *context, gc_heap *heap) {
    (void)heap;
    recorder *self = context;
    notice_roots(self);
    notice_changes(self, "untraced");
    add_step(self, "suspend");
    self->roots.count = 0;
    self->program_runs = true;
}

static void resume(void *context, gc_heap *heap) {
    (void)heap;
    recorder *self = context;
    notice_changes(self, "mutator");
    list_roots(self, json_append(add_step(self, "resume"), json_array()));
    self->program_runs = false;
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
    json_set(item, "at", (int64_t)place_of(self->recorder, address));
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
    json_append(item, (int64_t)place_of(self->recorder, start));
    json_append(item, words);
    json_append(item, names[kind]);
}

static void check_size(const recorder *self) {
    int64_t live_words =
        (int64_t)(gc_heap_census(self->heap).live_bytes / gc_heap_word_bytes(self->heap));
    problem why;
    if (live_words > MAX_STEPPED_WORDS) {
        bad_input(&why, "--steps shows at most %s live words, and %s has %s: try tree:depth=3",
                  human_count(MAX_STEPPED_WORDS), self->workload, human_count(live_words));
        answer_problem(&why);
    }
}

static void take_snapshot(const recorder *self, const char *moment) {
    json_t *state = json_set(self->findings, moment, json_object());
    snapshot taken = {self, json_set(state, "objects", json_array()), NULL};
    taken.extents = json_set(state, "extents", json_array());
    gc_each_live_object(self->heap, note_object, &taken);
    if (gc_heap_collector(self->heap)->extents)
        gc_heap_collector(self->heap)->extents(self->heap, note_extent, &taken);
}

static void add_block(void *context, gc_word *start, size_t words, gc_extent_kind kind) {
    (void)kind;
    recorder *self = context;
    if (self->stretches.count == MAX_BLOCKS)
        give_up("the heap holds", MAX_BLOCKS, "objects");
    LIST_PUSH(self->stretches, (stretch){start, words, 0});
}

/* A list of blocks begins with the newest, so they are numbered from its end. */
static void number_words(recorder *self) {
    gc_heap *heap = self->heap;
    if (heap->arena)
        LIST_PUSH(self->stretches, (stretch){heap->arena, heap->arena_words, 0});
    else
        gc_heap_collector(heap)->extents(heap, add_block, self);
    size_t words = 0;
    for (size_t i = self->stretches.count; i-- > 0; words += self->stretches.items[i].words + 1)
        self->stretches.items[i].first = words;
    self->shadow = must_alloc(words + 1, GC_WORD_BYTES);
    EACH(one, self->stretches)
        memcpy(self->shadow + one->first, one->start, one->words * GC_WORD_BYTES);
}

static void begin(void *context, gc_heap *heap) {
    recorder *self = context;
    self->heap = heap;
    self->findings = json_object();
    check_size(self);
    number_words(self);
    take_snapshot(self, "before");
    list_roots(self, json_set(self->findings, "roots", json_array()));
    self->steps = json_set(self->findings, "steps", json_array());
}

static json_t *finish(void *context, gc_heap *heap) {
    (void)heap;
    recorder *self = context;
    notice_roots(self);
    notice_changes(self, "untraced");
    check_size(self);
    take_snapshot(self, "after");
    free(self->stretches.items);
    free(self->texts.items);
    free(self->shadow);
    free(self->roots.items);
    return self->findings;
}

bool probe_steps(const run_plan *plan, const json_t *question, execution *ran, problem *why) {
    recorder self = {.workload = plan->workload->spec};
    collection_watcher watcher = {.collection = (uint64_t)json_get_integer(question, "at"),
                                  .context = &self,
                                  .begin = begin,
                                  .resume = resume,
                                  .phase = note_phase,
                                  .tracer = note_access,
                                  .finish = finish,
                                  .dead_pairs = json_get_integer(question, "dead_pairs"),
                                  .suspend = suspend,
                                  .take_note = take_note};
    return watch_collection(plan, &watcher, ran, why);
}
