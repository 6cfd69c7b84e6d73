/* Sharing a collector's window and free lists among the program's threads.
 *
 * Each thread allocates inline from its own piece of the window, and from lists of its own. When
 * those run out it borrows all that is left of the window, under the lock, and allocates as a
 * single thread would. So a collector sees one window, in whichever handle it is called with.
 */
#include "heap/extremes.h"
#include "heap/internal.h"

/* Fetching a piece moves several cache lines between cores, which can take as long as filling 16K.
 */
#define LARGEST_PIECE_WORDS ((size_t)1 << 16)
#define SMALLEST_PIECE_WORDS ((size_t)16)
/* Each thread can have this many of a space, so that what it leaves unused at a pause is little. */
#define PIECES_A_THREAD 16

typedef struct piece {
    gc_word *cursor, *end;
} piece;

static void set_window(handle *thread, piece window) {
    gc_open_window(&thread->heap, window.cursor, window.end);
    thread->counted_to = window.cursor;
}

/* Gives the thread's own piece, for give_back to restore. */
static piece borrow(handle *self) {
    const commons *c = &self->whole->commons;
    piece own = {self->heap.cursor, self->heap.window_end};
    set_window(self, (piece){c->cursor, c->end});
    return own;
}

static void give_back(handle *self, piece own) {
    commons *c = &self->whole->commons;
    c->cursor = self->heap.cursor;
    c->end = self->heap.window_end;
    set_window(self, own);
}

void gc_interrupt(handle *thread) {
    gc_heap *heap = &thread->heap;
    set_limits(heap, NULL, NULL, NULL);
    if (thread->whole->promises & GC_SHARED)
        set_lists(heap, thread->whole->commons.no_cells, thread->whole->commons.no_cells);
}

void gc_count_thread(handle *self) {
    whole_heap *h = self->whole;
    gc_heap *heap = &self->heap;
    count_inline(self);
    h->stats.allocated_objects += heap->objects + heap->cell_objects;
    h->stats.header_only_objects += self->header_only_objects;
    heap->objects = heap->cell_objects = self->header_only_objects = 0;
    if (self != &h->first)
        gc_move_counts(&heap->work, heap->counters, &h->heap.work, h->heap.counters);
}

/* What is left rejoins the window that it was cut from, or else becomes a dead object. */
static void retire_piece(handle *thread) {
    commons *c = &thread->whole->commons;
    gc_heap *heap = &thread->heap;
    if (c->last_served == thread) {
        c->cursor = heap->cursor;
        c->last_served = NULL;
    } else if (gc_window_words(heap) > 0) {
        *heap->cursor = gc_header(0, gc_window_words(heap) - 1, 0);
    }
    set_window(thread, (piece){NULL, NULL});
}

static void return_list(gc_word **own, gc_word **common) {
    if (!*own)
        return;
    if (*common) {
        gc_word *last = *own;
        while (*last)
            last = gc_address(*last);
        *last = (uintptr_t)*common;
    }
    *common = *own;
    *own = NULL;
}

void gc_retire_window(handle *thread) {
    const commons *c = &thread->whole->commons;
    gc_count_thread(thread);
    gc_interrupt(thread);
    retire_piece(thread);
    for (size_t i = 0; c->cells && i < LIST_COUNT; i++) {
        return_list(thread->cells + i, c->cells + i);
        return_list(thread->raw_cells + i, c->raw_cells + i);
    }
}

void gc_gather_windows(whole_heap *h) {
    if (h->world.is_shared) {
        for (handle *thread = &h->first; thread; thread = thread->next)
            gc_retire_window(thread);
        borrow(&h->first);
        h->world.is_shared = false;
    }
    gc_replan(h);
}

static size_t share_of(const whole_heap *h, size_t words, size_t most) {
    return smaller(larger(words / h->world.attached, SMALLEST_PIECE_WORDS), most);
}

/* A window that a pause leaves, such as a nursery, may be all there is until the next. */
void gc_share_windows(whole_heap *h) {
    commons *c = &h->commons;
    if (h->world.attached == 1) {
        gc_replan(h);
        return;
    }
    gc_count_thread(&h->first);
    c->largest_piece_words =
        share_of(h, h->collector.usage(&h->heap).free / PIECES_A_THREAD, LARGEST_PIECE_WORDS);
    c->piece_words =
        share_of(h, gc_window_words(&h->heap) / PIECES_A_THREAD, c->largest_piece_words);
    give_back(&h->first, (piece){NULL, NULL});
    gc_interrupt(&h->first);
    for (handle *thread = h->first.next; thread; thread = thread->next)
        gc_copy_settings(thread, &h->first);
    h->world.is_shared = true;
}

size_t gc_wanted_window_words(const gc_heap *heap) {
    const whole_heap *h = whole(heap);
    return h->world.is_shared ? h->commons.largest_piece_words : 0;
}

/* A pause that is planned soon would waste most of a long piece. */
static size_t next_piece_words(const whole_heap *h) {
    return share_of(h, quiet_words(h), h->commons.piece_words);
}

/* A piece with much left is kept, and the object goes beside it. */
static gc_word *take_from_window(handle *self, size_t words, gc_word *header) {
    whole_heap *h = self->whole;
    commons *c = &h->commons;
    gc_heap *heap = &self->heap;
    if (c->last_served == self || gc_window_words(heap) <= c->piece_words / 16)
        retire_piece(self);
    piece own = borrow(self);
    gc_word *address = take(heap, h, words, header);
    if (heap->window_end != c->end)
        c->piece_words = c->largest_piece_words;
    c->last_served = NULL;
    if (address && !own.end && gc_window_words(heap) > 0) {
        size_t length = smaller(gc_window_words(heap), next_piece_words(h));
        own.cursor = gc_advance(heap, length);
        own.end = heap->cursor;
        c->last_served = self;
    }
    give_back(self, own);
    return address;
}

static gc_word **own_raw_cells(handle *self) {
    const commons *c = &self->whole->commons;
    return c->raw_cells == c->cells ? self->cells : self->raw_cells;
}

/* A list that the collector has just refilled becomes this thread's. */
static gc_word *take_cell(handle *self, size_t words, gc_word *header) {
    const commons *c = &self->whole->commons;
    bool is_pair = !gc_is_header(*header);
    bool is_raw = !is_pair && gc_header_first_slot(*header) == words;
    size_t size_class = is_pair ? GC_PAIR_CLASS : words;
    gc_word **own = (is_raw ? own_raw_cells(self) : self->cells) + size_class;
    gc_word **common = (is_raw ? c->raw_cells : c->cells) + size_class, *cell = *own;
    if (cell) {
        *own = gc_address(*cell);
    } else if ((cell = take_from_window(self, words, header))) {
        *own = *common;
        *common = NULL;
    }
    return cell;
}

static bool could_be_popped(const whole_heap *h, size_t words, gc_word header) {
    return h->commons.cells && words > 1 && words <= GC_MAX_CELL_WORDS &&
           !(gc_is_header(header) && gc_header_type(header) == GC_TYPE_PAIR);
}

gc_word *gc_take_shared(handle *self, size_t words, gc_word *header) {
    bool is_pinned = *header & GC_PINNED_BIT;
    if (!is_pinned && words <= gc_window_words(&self->heap))
        return gc_advance(&self->heap, words);
    if (!is_pinned && could_be_popped(self->whole, words, *header))
        return take_cell(self, words, header);
    return take_from_window(self, words, header);
}

void gc_limit_shared(handle *self) {
    const whole_heap *h = self->whole;
    if (h->commons.cells)
        set_lists(&self->heap, self->cells, own_raw_cells(self));
    limit_inline_to(self,
                    smaller(quiet_words(h) / h->world.attached, h->commons.largest_piece_words));
}

gc_usage gc_usage_seen_by(handle *self) {
    const whole_heap *h = self->whole;
    if (!h->world.is_shared)
        return h->collector.usage(&self->heap);
    piece own = borrow(self);
    gc_usage usage = h->collector.usage(&self->heap);
    give_back(self, own);
    return usage;
}
