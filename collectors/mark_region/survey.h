/* A mark-region space's account of its memory. */
#ifndef COLLECTORS_MARK_REGION_SURVEY_H
#define COLLECTORS_MARK_REGION_SURVEY_H

#include "collectors/mark_region/holes.h"

static inline gc_usage region_usage(gc_heap *heap) {
    const region_space *space = heap->state;
    size_t reserve = (space->free_lines - available_lines(space)) << space->line_shift;
    return (gc_usage){.space = space->words - reserve,
                      .free = (available_lines(space) << space->line_shift) +
                              gc_window_words(heap) + bump_words(space->overflow),
                      .fragmentation = space->waste,
                      .reserve = reserve,
                      .tables = heap->arena_words - space->words};
}

typedef struct survey {
    const region_space *space;
    gc_extent_visitor *visit;
    void *context;
    bump open[3]; /* handed out, but not yet allocated */
} survey;

/* Shows a span as used, but for what lies in the open bumps from the `first` on. */
static inline void show_used(const survey *s, gc_word *start, gc_word *end, size_t first) {
    if (start >= end)
        return;
    if (first == sizeof s->open / sizeof *s->open) {
        s->visit(s->context, start, (size_t)(end - start), GC_EXTENT_USED);
        return;
    }
    bump open = s->open[first];
    if (open.end <= start || open.cursor >= end) {
        show_used(s, start, end, first + 1);
        return;
    }
    show_used(s, start, open.cursor, first + 1);
    show_used(s, open.end, end, first + 1);
}

/* A used line with no mark was handed out after the sweep. In the others, the marks tell objects
 * from waste. */
static inline void show_used_lines(const survey *s, size_t from, size_t to) {
    const region_space *space = s->space;
    size_t within_line = line_words(space) - 1, shown = from;
    for (size_t gap = from; space->marks_stand && gap < to;) {
        gap = bit_find(space->heap, space->marks, gap, to, false);
        size_t gap_end = bit_find(space->heap, space->marks, gap, to, true);
        size_t fresh = smaller((gap + within_line) & ~within_line, gap_end);
        size_t fresh_end = larger(gap_end & ~within_line, fresh);
        size_t waste[2][2] = {{gap, fresh}, {fresh_end, gap_end}};
        for (int i = 0; i < 2; i++) {
            if (waste[i][0] == waste[i][1])
                continue;
            show_used(s, space->base + shown, space->base + waste[i][0], 0);
            s->visit(s->context, space->base + waste[i][0], waste[i][1] - waste[i][0],
                     GC_EXTENT_WASTE);
            shown = waste[i][1];
        }
        gap = gap_end;
    }
    show_used(s, space->base + shown, space->base + to, 0);
}

/* `another` is a bump that the collector keeps besides the window and the overflow. */
static inline void show_region(gc_heap *heap, bump another, gc_extent_visitor *visit,
                               void *context) {
    const region_space *space = heap->state;
    survey s = {
        space, visit, context, {{heap->cursor, heap->window_end}, space->overflow, another}};
    size_t available = available_lines(space);
    for (size_t line = 0; line < space->lines;) {
        size_t hole = next_hole(space, line), end = hole_end(space, hole, space->lines);
        size_t free = smaller(end - hole, available);
        show_used_lines(&s, line << space->line_shift, hole << space->line_shift);
        visit(context, line_start(space, hole), free << space->line_shift, GC_EXTENT_FREE);
        visit(context, line_start(space, hole + free), (end - hole - free) << space->line_shift,
              GC_EXTENT_RESERVE);
        available -= free;
        line = end;
    }
    for (size_t i = 0; i < sizeof s.open / sizeof *s.open; i++)
        if (bump_words(s.open[i]))
            visit(context, s.open[i].cursor, bump_words(s.open[i]), GC_EXTENT_FREE);
    visit(context, space->marks, heap->arena_words - space->words, GC_EXTENT_TABLE);
}

static inline void region_extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    show_region(heap, (bump){NULL, NULL}, visit, context);
}

#endif
