/* How large a heap that grows should be.
 *
 * MemBalancer (Kirisame, Shenoy and Panchekha, OOPSLA 2022) leaves room for sqrt(L g / (c s)),
 * where L is the live size, g the rate at which the program fills the space, and s the speed of
 * collection. Of all rules, that takes the least memory for a given time spent collecting.
 */
#include "heap/extremes.h"
#include "heap/internal.h"

#include <strings.h>

#define SMALLEST_SPACE_WORDS ((size_t)32 << 10)
/* A collection stops and wakes every thread, so it must come more rarely where there are many. */
#define SMALLEST_WORDS_A_THREAD ((size_t)8 << 10)
#define LEAST_MULTIPLE 1.05 /* with less, it would thrash */
#define GREATEST_MULTIPLE 1000
#define BALANCED "balanced"
#define USUAL_BALANCE_BYTES ((uint64_t)16 << 20)
#define PROGRAM_SMOOTHING 0.95
#define COLLECTION_SMOOTHING 0.5
/* Minor collections alone would never notice that the old objects have died. */
#define MOST_FILLINGS 64
#define FILLINGS_A_RELEASE 16

bool gc_read_growth(const char *text, growth_rule *rule, gc_error *error) {
    const char *rest = text + strnlen(text, strlen(BALANCED));
    uint64_t bytes = USUAL_BALANCE_BYTES;
    if (strncasecmp(text, BALANCED, strlen(BALANCED)) == 0 && (!*rest || *rest == ':')) {
        bool read = !*rest || gc_parse_size(rest + 1, &bytes, error);
        *rule = (growth_rule){0, (double)bytes};
        return read;
    }
    *rule = (growth_rule){gc_read_decimal(text, &rest), 0};
    return (rule->multiple >= LEAST_MULTIPLE && rule->multiple <= GREATEST_MULTIPLE &&
            strcasecmp(rest, "x") == 0) ||
           gc_refuse(error,
                     "'%.64s' is not a rule for growth: give a multiple from %gx to %dx, such as "
                     "2x, or " BALANCED,
                     text, LEAST_MULTIPLE, GREATEST_MULTIPLE);
}

bool gc_check_growth(const char *grow, const gc_collector *collector, const gc_args *args,
                     gc_error *error) {
    return gc_read_growth(grow, &(growth_rule){0}, error) &&
           (!collector || (gc_promises(collector, args) & GC_GROWS) ||
            gc_refuse(error, "collector '%s' cannot grow, since it %s", collector->name,
                      collector->needs & GC_NEEDS_NO_ARENA ? "gets its memory elsewhere"
                                                           : "lays its heap out once"));
}

/* By Newton's method, since libgclab does without libm. */
static double square_root(double number) {
    double root = number + 1;
    for (double next; number > 0 && (next = (root + number / root) / 2) < root;)
        root = next;
    return number > 0 ? root : 0;
}

static void smooth(double *sum, double weight, uint64_t sample) {
    *sum = weight * *sum + (double)sample;
}

/* Partial collections cost the same in a heap of any size, so their time counts as the program's.
 * The space then fills only with what they promote. */
static double balanced_room(whole_heap *h, size_t live) {
    growth_history *past = &h->history;
    const heap_clock *clock = &h->clock;
    uint64_t now = gc_clock_ns(&h->heap), allocated = gc_allocated_words(&h->heap);
    uint64_t collection = clock->collecting_ns + (h->in_pause ? now - clock->pause_began : 0);
    if (h->in_pause) {
        smooth(&past->filled_words, PROGRAM_SMOOTHING,
               smaller(allocated - past->allocated_then, past->room));
        smooth(&past->mutator_ns, PROGRAM_SMOOTHING, now - collection - past->mutator_then);
        smooth(&past->live_words, COLLECTION_SMOOTHING, live);
        smooth(&past->collection_ns, COLLECTION_SMOOTHING, collection - past->collection_then);
    }
    past->allocated_then = allocated;
    past->mutator_then = now - collection;
    past->collection_then = collection;
    double g = past->filled_words / (past->mutator_ns + 1);
    double s = (past->live_words + 1) / (past->collection_ns + 1);
    return square_root((double)live * g / s * h->growth.balance_bytes / (double)h->word_bytes);
}

/* A page costs more to fault in than to fill, and plans go up and down with the live data. So pages
 * go back at once only after a forced collection or a great fall. */
static void plan_release(growth_history *past, size_t space, uint64_t allocated) {
    past->largest_space = larger(past->largest_space, space);
    past->releases = past->is_forced || space < past->largest_space / 4 ||
                     allocated - past->released_at > FILLINGS_A_RELEASE * (uint64_t)space;
    if (past->releases) {
        past->released_at = allocated;
        past->largest_space = space;
    }
}

/* If a request was refused with most of the last plan's room unused, that lies in holes too short
 * for the program, and is waste. */
static size_t unusable_words(whole_heap *h) {
    const growth_history *past = &h->history;
    uint64_t used = gc_allocated_words(&h->heap) - past->planned_at;
    return past->is_refused && used > 0 && used < past->room / 4 ? past->room - used : 0;
}

/* Where waste takes the room that the rule gives, a quarter of that room comes on top, and never
 * so little that the heap would thrash. What is kept only to be finalized earns less room than it
 * takes, or each plan would breed a larger one. */
size_t gc_planned_space(gc_heap *heap, size_t live, size_t least) {
    whole_heap *h = whole(heap);
    GC_INVARIANT(heap->grows && least >= live);
    size_t doomed = smaller(h->registry.doomed_words, live);
    double wanted = h->growth.multiple > 0 ? (h->growth.multiple - 1) * (double)(live - doomed)
                                           : balanced_room(h, live - doomed);
    size_t room = wanted < (double)heap->arena_words ? (size_t)wanted : heap->arena_words;
    room = larger(room, doomed / 2);
    least = larger(least, smaller(live + unusable_words(h), heap->arena_words));
    size_t smallest = larger(SMALLEST_SPACE_WORDS, h->world.attached * SMALLEST_WORDS_A_THREAD);
    size_t space =
        larger(larger(live + room, least + larger(room / 4, least / 20)), smallest + doomed);
    h->history.room = space - live;
    h->history.planned_at = gc_allocated_words(heap);
    h->history.full_due = gc_allocated_words(heap) + MOST_FILLINGS * (uint64_t)space;
    plan_release(&h->history, space, gc_allocated_words(heap));
    return space;
}
