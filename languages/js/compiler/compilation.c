#include "languages/js/compiler/compilation.h"

#include "languages/held.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct js_arena {
    js_arena *older;
    size_t used, size;
    size_t total; /* of this chunk and the older ones */
    _Alignas(8) char bytes[];
};

size_t js_arena_bytes(const js_arena *arena) {
    return arena ? arena->total : 0;
}

/* Kept chunks start small, as most of eval's units are. */
static js_arena *add_chunk(js_compilation *c, js_arena **arena, size_t bytes) {
    size_t total = js_arena_bytes(*arena), least = arena == &c->kept ? 512 : 4096;
    size_t size = total / 2 < least ? least : total / 2 < 1 << 18 ? total / 2 : 1 << 18;
    size = size < bytes ? bytes : size;
    js_arena *chunk = held_zeros(sizeof *chunk + size);
    if (!chunk)
        js_reject(c, JS_NO_MEMORY, 0, "the system has no memory to compile it");
    *chunk = (js_arena){.older = *arena, .size = size, .total = total + sizeof *chunk + size};
    return *arena = chunk;
}

static void *allocate_in(js_compilation *c, js_arena **arena, size_t bytes) {
    js_arena *chunk = *arena;
    bytes = (bytes + 7) & ~(size_t)7;
    if (!chunk || chunk->size - chunk->used < bytes)
        chunk = add_chunk(c, arena, bytes);
    chunk->used += bytes;
    return chunk->bytes + chunk->used - bytes;
}

void js_free_arena(js_arena **arena) {
    js_arena *chunk = *arena;
    *arena = NULL;
    for (js_arena *older; chunk; chunk = older) {
        older = chunk->older;
        held_free(chunk);
    }
}

void *js_allocate(js_compilation *c, size_t bytes) {
    return allocate_in(c, c->scratch, bytes);
}

void *js_allocate_kept(js_compilation *c, size_t bytes) {
    return allocate_in(c, &c->kept, bytes);
}

static void *fill(void *to, const void *from, size_t bytes) {
    return bytes ? memcpy(to, from, bytes) : to;
}

void *js_keep(js_compilation *c, const void *data, size_t bytes) {
    return fill(js_allocate_kept(c, bytes), data, bytes);
}

void js_grow(js_compilation *c, js_list *list, size_t item_bytes) {
    js_arena **arena = list == &c->strings ? &c->atoms : c->scratch;
    list->capacity = list->capacity ? 2 * list->capacity : 16;
    list->items = fill(allocate_in(c, arena, list->capacity * item_bytes), list->items,
                       list->count * item_bytes);
}

static void enter_atom(js_compilation *c, js_atom *atom) {
    js_atom **bucket = &c->buckets[atom->hash & (c->bucket_count - 1)];
    atom->next = *bucket;
    *bucket = atom;
}

static void grow_buckets(js_compilation *c) {
    js_atom **old = c->buckets;
    size_t old_count = c->bucket_count;
    c->bucket_count = old_count ? 4 * old_count : 32;
    c->buckets = allocate_in(c, &c->atoms, c->bucket_count * sizeof *c->buckets);
    for (size_t i = 0; i < old_count; i++) {
        for (js_atom *atom = old[i], *next; atom; atom = next) {
            next = atom->next;
            enter_atom(c, atom);
        }
    }
}

js_atom *js_intern(js_compilation *c, js_text text) {
    if (c->atom_count == c->bucket_count)
        grow_buckets(c);
    uint32_t hash = js_text_hash(text);
    size_t bytes = text.length * sizeof(js_char);
    for (js_atom *atom = c->buckets[hash & (c->bucket_count - 1)]; atom; atom = atom->next)
        if (atom->hash == hash && atom->text.length == text.length &&
            (!bytes || memcmp(atom->text.chars, text.chars, bytes) == 0))
            return atom;
    js_atom *atom = allocate_in(c, &c->atoms, sizeof *atom + bytes);
    atom->text = (js_text){fill(atom + 1, text.chars, bytes), text.length};
    atom->hash = hash;
    atom->string = JS_NO_STRING;
    enter_atom(c, atom);
    c->atom_count++;
    return atom;
}

js_atom *js_prefixed(js_compilation *c, const char *prefix, const js_atom *rest) {
    size_t length = strlen(prefix), more = rest ? rest->text.length : 0;
    js_char *chars = js_allocate(c, (length + more) * sizeof *chars);
    for (size_t i = 0; i < length + more; i++)
        chars[i] = i < length ? (js_char)prefix[i] : rest->text.chars[i - length];
    return js_intern(c, (js_text){chars, length + more});
}

js_atom *js_intern_ascii(js_compilation *c, const char *ascii) {
    return js_prefixed(c, ascii, NULL);
}

uint32_t js_string_number(js_compilation *c, js_atom *atom) {
    if (atom && atom->string == JS_NO_STRING) {
        atom->string = (uint32_t)c->strings.count;
        const js_char *chars = js_keep(c, atom->text.chars, atom->text.length * sizeof *chars);
        *JS_APPEND(c, &c->strings, js_text) = (js_text){chars, atom->text.length};
    }
    return atom ? atom->string : JS_NO_STRING;
}

/* CR LF is one line's end. */
static bool ends_line_at(js_text text, size_t at) {
    return js_ends_line(text.chars[at]) &&
           !(text.chars[at] == '\r' && at + 1 < text.length && text.chars[at + 1] == '\n');
}

void js_find_lines(js_compilation *c) {
    js_text text = c->source->text;
    c->line_starts = (js_list){0};
    *JS_APPEND(c, &c->line_starts, uint32_t) = 0;
    for (uint32_t at = 0; at < text.length; at++)
        if (ends_line_at(text, at))
            *JS_APPEND(c, &c->line_starts, uint32_t) = at + 1;
}

/* It is usually asked about the same line as last time, or one soon after. */
uint32_t js_line_of(js_compilation *c, uint32_t position) {
    enum {
        NEAR = 4
    };
    const uint32_t *starts = c->line_starts.items;
    size_t low = c->recent_line, count = NEAR;
    if (low + NEAR >= c->line_starts.count || position < starts[low] ||
        position >= starts[low + NEAR])
        low = 0, count = c->line_starts.count;
    for (; count > 1; count -= count / 2)
        low += starts[low + count / 2] <= position ? count / 2 : 0;
    c->recent_line = low;
    return (uint32_t)low + 1;
}

uint32_t js_column_of(const js_compilation *c, uint32_t position, uint32_t line) {
    return position - ((const uint32_t *)c->line_starts.items)[line - 1] + 1;
}

const char *js_spell(js_compilation *c, js_text text) {
    enum {
        SIZE = 60
    };
    char *bytes = js_allocate(c, SIZE + 3);
    size_t length = js_to_utf8(&text, bytes, SIZE);
    if (text.length)
        memcpy(bytes + length, "...", 4);
    return bytes;
}

void js_reject(js_compilation *c, unsigned kind, uint32_t position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(c->error->cause, sizeof c->error->cause, format, arguments);
    va_end(arguments);
    c->error->kind = kind;
    c->error->file = c->file;
    c->error->line = position ? js_line_of(c, position) : 1;
    longjmp(c->failed, 1);
}

void js_nest(js_compilation *c, uint32_t position) {
    if (++c->depth > JS_MAX_NESTING)
        js_reject(c, JS_PAST_LIMIT, position,
                  "the source is nested past the limit of 2,500 levels");
    held_note_frame(__builtin_frame_address(0));
    if ((uintptr_t)__builtin_frame_address(0) < c->stack_floor)
        js_reject(c, JS_PAST_LIMIT, position, "the source is nested too deeply for the stack");
}
