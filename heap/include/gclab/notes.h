/* What a collector says of its own work, for the step view.
 *
 * A note is compiled only with GC_TRACED, and its arguments are evaluated only while someone takes
 * notes. So they must have no effects, and must not call gc_read.
 */
#ifndef GCLAB_NOTES_H
#define GCLAB_NOTES_H

#include "gclab/access.h"

GC_BEGIN_C

/* The algorithm, in a paragraph. A collection's notes are ignored until it has given this, so that
 * a collector built from shared parts is not explained by halves. */
#define GC_NOTE_IDEA(heap, text) GC_NOTE_OF(heap, GC_IDEA_NOTE, text, 0)

/* GC_NOTE(heap, text, ...) says what the collector has decided, and why. The step has the loads and
 * the pointers that led up to the note, and the stores that follow it. Each of these in the text
 * takes an argument, and there may be five:
 *
 *     {object}   a reference, or the address of any word of an object: "B"
 *     {word}     the address of a slot or a root: "B.1"
 *     {address}  the same, whatever lies there: "word 17"
 *     {count}    a number
 *
 * Here and in the idea, the name of a pointer goes between backquotes.
 */
#define GC_NOTE(heap, ...) GC_NOTE_OF(heap, GC_STEP_NOTE, __VA_ARGS__, 0)

/* Where a variable now points. NULL takes it away. */
#define GC_NOTE_POINTER(heap, name, address) GC_NOTE_OF(heap, GC_POINTER_NOTE, name, address)

/* What a gc_stack now holds. */
#define GC_NOTE_STACK(heap, name, stack, entry_words)                                              \
    GC_NOTE_OF(heap, GC_STACK_NOTE, name, (stack).base, (stack).top, entry_words)

#define GC_NOTE_SPACE(heap, name, start, words) GC_NOTE_OF(heap, GC_SPACE_NOTE, name, start, words)

/* A bit for each `unit` of the `words` from `base`, in every `stride`th word from `bits`. */
#define GC_NOTE_BITMAP(heap, name, bits, stride, base, words, unit)                                \
    GC_NOTE_OF(heap, GC_BITMAP_NOTE, name, bits, stride, base, words, unit)

/* These words have a new place, and take their names with them. */
#define GC_NOTE_MOVE(heap, from, to, words) GC_NOTE_OF(heap, GC_MOVE_NOTE, "", from, to, words)

/* After a store: the part that the word plays until the next. The second is for an address, in
 * whatever disguise, and gives the word that is meant, or NULL. */
#define GC_NOTE_ROLE(heap, role, word) GC_NOTE_OF(heap, GC_ROLE_NOTE, role, word)
#define GC_NOTE_LINK(heap, role, word, target) GC_NOTE_OF(heap, GC_LINK_NOTE, role, word, target)

/* The rest is for whoever takes notes. */

typedef enum gc_note_kind {
    GC_IDEA_NOTE,
    GC_STEP_NOTE,
    GC_POINTER_NOTE,
    GC_STACK_NOTE,
    GC_SPACE_NOTE,
    GC_BITMAP_NOTE,
    GC_MOVE_NOTE,
    GC_ROLE_NOTE,
    GC_LINK_NOTE
} gc_note_kind;

#define GC_NOTE_VALUES 5

typedef struct gc_note {
    gc_note_kind kind;
    const char *text;
    gc_word values[GC_NOTE_VALUES]; /* the arguments after the text, and then zeros */
} gc_note;

/* While this is on, listeners hear each note as a GC_EVENT_NOTE. */
void gc_take_notes(gc_heap *heap, bool is_on);

void gc_announce_note(gc_heap *heap, gc_note_kind kind, const char *text, gc_word a, gc_word b,
                      gc_word c, gc_word d, gc_word e);

#define GC_NOTE_OF(heap, kind, ...) GC_PADDED_NOTE(heap, kind, __VA_ARGS__, 0, 0, 0, 0, 0)
#define GC_PADDED_NOTE(heap, kind, text, a, b, c, d, e, ...)                                       \
    (GC_IS_TRACED && (heap)->takes_notes                                                           \
         ? gc_announce_note(heap, kind, text, (gc_word)(a), (gc_word)(b), (gc_word)(c),            \
                            (gc_word)(d), (gc_word)(e))                                            \
         : (void)0)

GC_END_C
#endif
