#include "heap/verifier/picture.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define PATH_STEPS 12
#define PATH_SIZE 400
#define NAME_SIZE 128

void gc_describe_object(gc_value ref, char *out, size_t size) {
    const void *address = gc_address(ref);
    if (gc_is_pair(ref))
        snprintf(out, size, "the pair at %p", address);
    else
        snprintf(out, size, "the object at %p (type %u, %zu raw words, %zu slots)", address,
                 gc_type_of(ref), gc_raw_count(ref), gc_slot_count(ref));
}

/* "root 2 -> slot 1 -> slot 0", with the middle of a long path left out. */
static void describe_path(const picture *p, place at, char *out) {
    uint32_t last[PATH_STEPS];
    size_t steps = 0;
    for (; at.node != NO_NODE; at = p->nodes[at.node].found_at, steps++)
        if (steps < PATH_STEPS)
            last[steps] = at.slot;
    int used = snprintf(out, PATH_SIZE, "%sroot %u", p->past_strong ? "weak " : "", at.slot);
    if (steps > PATH_STEPS)
        used += snprintf(out + used, PATH_SIZE - (size_t)used, " -> (%zu more slots)",
                         steps - PATH_STEPS);
    for (size_t i = steps < PATH_STEPS ? steps : PATH_STEPS; i-- > 0;)
        used += snprintf(out + used, PATH_SIZE - (size_t)used, " -> slot %u", last[i]);
}

static bool blame_place(picture *p, place at, const char *name, const char *what) {
    char path[PATH_SIZE];
    describe_path(p, at, path);
    return gc_refuse(&p->fault, "%s %s; path: %s", name, what, path);
}

bool gc_blame(picture *p, uint32_t index, const char *what) {
    char name[NAME_SIZE];
    gc_describe_object(p->nodes[index].ref, name, sizeof name);
    p->past_strong = p->past_strong && index >= p->strong_nodes;
    return blame_place(p, p->nodes[index].found_at, name, what);
}

/* For a reference that must not be followed. */
static bool blame_ref(picture *p, place at, gc_value ref, const char *what) {
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "the %s at %p", gc_is_pair(ref) ? "pair" : "object",
             (void *)gc_address(ref));
    return blame_place(p, at, name, what);
}

static bool blame_slot(picture *p, place at, gc_word word, const char *what) {
    char owner[NAME_SIZE] = "", name[2 * NAME_SIZE];
    if (at.node != NO_NODE)
        gc_describe_object(p->nodes[at.node].ref, owner, sizeof owner);
    snprintf(name, sizeof name, "%s %u%s%s holds 0x%" PRIx64 ",", *owner ? "slot" : "root", at.slot,
             *owner ? " of " : "", owner, word);
    return blame_place(p, at, name, what);
}

/* Adds a word to the picture. False if the original has another there. */
GC_INLINE bool draw(picture *p, gc_word word) {
    if (p->past_strong)
        return true;
    if (p->original)
        return p->word_count < p->original->word_count &&
               p->original->words[p->word_count++] == word;
    if (p->word_count == p->word_capacity)
        p->words = gc_reserve(p->h, p->words, &p->word_capacity, p->word_count + 1, sizeof word);
    p->words[p->word_count++] = word;
    return true;
}

static bool check_object(picture *p, place at, gc_value ref) {
    const gc_word *address = gc_address(ref);
    if (!gc_holds(&p->held, address, 1))
        return blame_ref(p, at, ref,
                         "is reachable, but lies in memory that the collector does not hold: it "
                         "was freed or moved while in use, or a root was forgotten");
    if (gc_is_pair(ref) == gc_is_header(*address))
        return blame_ref(p, at, ref,
                         gc_is_pair(ref) ? "begins with a header, so the reference is stale"
                                         : "has no header, so the reference is stale");
    gc_layout layout = gc_layout_of(*address);
    size_t padding = padding_of(p->h, ref, layout.words);
    if (layout.words == 0 || layout.first_slot > layout.words ||
        !gc_holds(&p->held, address - (gc_is_pair(ref) ? padding : 0), layout.words + padding))
        return blame_ref(p, at, ref, "is reachable, but the collector holds only part of it");
    p->occupied_words += layout.words + padding;
    return true;
}

static uint32_t add_node(picture *p, place at, gc_value ref) {
    if (p->node_count == p->node_capacity)
        p->nodes = gc_reserve(p->h, p->nodes, &p->node_capacity, p->node_count + 1, sizeof(node));
    if (p->pending_count == p->pending_capacity)
        p->pending = gc_reserve(p->h, p->pending, &p->pending_capacity, p->pending_count + 1,
                                sizeof *p->pending);
    p->pending[p->pending_count++] = (uint32_t)p->node_count;
    p->nodes[p->node_count++] = (node){ref, at, false};
    return (uint32_t)p->node_count;
}

/* Behind a load barrier, a slot may still refer to where its object was. A root may not. */
static bool see_through_barrier(picture *p, place at, gc_value *ref) {
    if (at.node == NO_NODE && !p->past_strong && !p->in_registry)
        return blame_ref(p, at, *ref,
                         "is in a root, but lies behind the load barrier: it was read without "
                         "gc_load, or the collector did not update the root");
    if (p->h->heap.colour_shift || gc_holds(&p->held, gc_address(*ref), 1))
        *ref = gc_peek(&p->h->heap, *ref);
    return true;
}

static bool see_ref(picture *p, place at, gc_value ref) {
    if (gc_load_is_due(&p->h->heap, ref) && !see_through_barrier(p, at, &ref))
        return false;
    gc_value seen = ref;
    ref = uncoloured(p->h, ref);
    uint32_t *number = map_entry(p->h, &p->numbers, gc_address(ref));
    if (!*number) {
        if (!check_object(p, at, ref))
            return false;
        *number = add_node(p, at, ref);
        if (p->ephemerons.next)
            gc_note_reached(p->h, &p->ephemerons, seen);
    }
    return draw(p, (gc_word)*number << GC_TAG_BITS | gc_tag_of(ref)) ||
           blame_slot(p, at, ref, "which is not the object that it held before");
}

GC_INLINE bool see_slot(picture *p, place at, gc_word word) {
    if (gc_is_ref(word))
        return see_ref(p, at, word);
    if (!gc_is_value(word))
        return blame_slot(
            p, at, word, word == POISON ? "which was read from freed memory" : "which is no value");
    return draw(p, word) || blame_slot(p, at, word, "which is not what it held before");
}

/* A blocked thread may be writing the raw words of a pinned object. */
static bool see_object(picture *p, uint32_t index) {
    const gc_word *words = gc_address(p->nodes[index].ref);
    gc_layout layout = gc_layout_of(words[0]);
    p->nodes[index].is_pinned = layout.first_slot > 0 && (words[0] & GC_PINNED_BIT);
    if (layout.first_slot > 0 && !draw(p, words[0] & ~GC_COLLECTOR_BITS))
        return gc_blame(p, index, "has another header than before");
    bool may_change = p->nodes[index].is_pinned && gc_any_thread_is_blocked(p->h);
    for (size_t i = 1; i < layout.first_slot && !may_change; i++)
        if (!draw(p, words[i]))
            return gc_blame(p, index, "has other raw words than before");
    for (size_t i = layout.first_slot; i < layout.words; i++)
        if (!see_slot(p, (place){index, (uint32_t)(i - layout.first_slot)}, words[i]))
            return false;
    return true;
}

static bool see_from(picture *p, gc_value value) {
    if (!see_slot(p, (place){NO_NODE, p->roots_seen++}, value))
        return false;
    while (p->pending_count)
        if (!see_object(p, p->pending[--p->pending_count]))
            return false;
    return true;
}

/* An ephemeron's key and value are drawn as two more roots, once it and its key are reached. */
bool gc_extend_picture(picture *p, gc_value value) {
    bool sound = see_from(p, value), was_in_registry = p->in_registry;
    p->in_registry = true;
    for (const registry_entry *entry; sound && (entry = next_ready(p->h, &p->ephemerons));)
        sound = see_from(p, entry->key) && see_from(p, entry->value);
    p->in_registry = was_in_registry;
    return sound;
}

/* Those that were in the queue before this pause, or else the others. */
static bool see_finalizers(picture *p, bool long_queued) {
    const registry *r = &p->h->registry;
    bool sound = true;
    p->in_registry = true;
    for (const registry_entry *at = r->entries; sound && r->count && at < r->entries + r->count;
         at++)
        if (at->kind >= ENTRY_FINALIZER && (is_queued(at) && !at->is_new_in_queue) == long_queued)
            sound = gc_extend_picture(p, at->object);
    p->in_registry = false;
    return sound;
}

static bool has_tracing_hook(const whole_heap *h) {
    EACH_HOOK(h, hook)
        if (hook->traces)
            return true;
    return false;
}

static bool see_range(picture *p, const gc_range *range) {
    for (size_t i = 0; range && i < range->count; i++)
        if (!gc_extend_picture(p, range->base[i]))
            return false;
    return true;
}

static bool see_thread(picture *p, const handle *thread) {
    for (gc_value **root = thread->heap.root_base; root != thread->heap.root_top; root++)
        if (!gc_extend_picture(p, **root))
            return false;
    for (const gc_range *range = thread->ranges; range; range = range->next)
        if (!see_range(p, range))
            return false;
    return true;
}

bool gc_take_picture(whole_heap *h, picture *p, const picture *original) {
    p->h = h;
    p->original = original;
    p->node_count = p->pending_count = p->word_count = p->occupied_words = p->roots_seen = 0;
    p->past_strong = false;
    gc_map_clear(&p->numbers);
    gc_free_waiting(&p->ephemerons);
    gc_wait_for_all(h, &p->ephemerons);
    gc_survey_holdings(h, &p->held);

    for (const handle *thread = &h->first; thread; thread = thread->next)
        if (!see_thread(p, thread))
            return false;
    if (!see_finalizers(p, true))
        return false;
    p->rooted_nodes = p->node_count;
    if (!has_tracing_hook(h) && !see_finalizers(p, false))
        return false;

    /* A hook may change what only it can reach, so that part is checked but not compared. */
    p->strong_nodes = p->node_count;
    p->past_strong = true;
    p->roots_seen = 0;
    EACH_HOOK(h, hook)
        if (!see_range(p, hook->traces))
            return false;
    return see_finalizers(p, false);
}

uint32_t gc_node_of(picture *p, gc_value ref) {
    return *map_entry(p->h, &p->numbers, gc_address(uncoloured(p->h, ref))) - 1;
}

void gc_free_picture(picture *p) {
    gc_free_holdings(&p->held);
    gc_map_free(&p->numbers);
    gc_free_waiting(&p->ephemerons);
    free(p->nodes);
    free(p->pending);
    free(p->words);
}
