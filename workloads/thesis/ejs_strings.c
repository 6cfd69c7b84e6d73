/* Strings and their table.
 *
 * A string is its bytes and one slot, for the cell that holds its hash and length, so a cell lives
 * exactly as long as its string. A string is allocated before it is looked up, so that what a
 * program allocates does not depend on when dead strings leave the table.
 */
#include "workloads/thesis/ejs_strings.h"

#define BUCKETS 5000

enum {
    HASH_WORD,
    LENGTH_WORD,
    CELL_RAW
};

typedef struct entry {
    gc_value string; /* weak */
    uint32_t hash;
    uint32_t older; /* the next in its bucket */
} entry;

/* Entries lie densely from index 1, in order of age, so a sweep costs nothing for empty buckets. */
typedef struct ejs_string_table {
    gc_weak_hook hook;
    entry *entries;
    uint32_t end, capacity;
    uint32_t first_young;
    uint32_t newest[BUCKETS];
} ejs_string_table;

static void link_last(ejs_string_table *table) {
    entry *last = table->entries + table->end;
    last->older = table->newest[last->hash % BUCKETS];
    table->newest[last->hash % BUCKETS] = table->end++;
}

/* Unlinking from the newest down always meets an entry at the head of its bucket. */
static void sweep(void *context, gc_weak *weak) {
    ejs_string_table *table = context;
    entry *entries = table->entries;
    uint32_t first = gc_weak_young_only(weak) ? table->first_young : 1, end = table->end;
    for (uint32_t i = end; i-- > first;)
        table->newest[entries[i].hash % BUCKETS] = entries[i].older;
    table->end = first;
    for (uint32_t i = first; i < end; i++) {
        entries[table->end] = entries[i];
        if (gc_weak_keep(weak, &entries[table->end].string))
            link_last(table);
    }
    table->first_young = table->end;
}

void ejs_open_string_table(ejs_vm *vm) {
    ejs_string_table *table = vm->strings = gc_run_alloc(vm->run, 1, sizeof *table);
    table->hook = (gc_weak_hook){.name = "string-table", .sweep = sweep, .context = table};
    table->end = table->first_young = 1;
    gc_add_weak_hook(vm->heap, &table->hook);
}

static const gc_word *cell_of(const ejs_vm *vm, gc_value string) {
    return gc_raw(gc_load_at(vm->heap, string, 0));
}

size_t ejs_byte_count(const ejs_vm *vm, gc_value string) {
    return cell_of(vm, string)[LENGTH_WORD];
}

static gc_value find_or_add(ejs_vm *vm, gc_value string, size_t length, uint32_t hash) {
    ejs_string_table *table = vm->strings;
    for (uint32_t i = table->newest[hash % BUCKETS]; i; i = table->entries[i].older) {
        if (table->entries[i].hash != hash)
            continue;
        gc_value known = gc_weak_load(vm->heap, &table->entries[i].string);
        if (ejs_byte_count(vm, known) == length &&
            !memcmp(ejs_bytes(known), ejs_bytes(string), length))
            return known;
    }
    if (table->end >= table->capacity) {
        table->capacity = 2 * table->capacity + 256;
        table->entries = gc_run_resize(vm->run, table->entries, table->capacity, sizeof(entry));
    }
    table->entries[table->end].hash = hash;
    gc_weak_store(vm->heap, &table->entries[table->end].string, string);
    link_last(table);
    return string;
}

/* Leaves the new string in a register, and gives its bytes for the caller to fill. */
static char *begin_string(ejs_vm *vm, gc_value *string, size_t length) {
    size_t words = gc_words_for(length + 1);
    *string = gc_alloc_tagged(vm->heap, GC_TAG_STRING, EJS_STRING, words, 1);
    gc_raw(*string)[words - 1] = 0;
    return (char *)gc_raw(*string);
}

/* `hash` covers the first `hashed` bytes. Releases the registers from `string` up. */
static gc_value intern(ejs_vm *vm, const gc_value *string, size_t length, size_t hashed,
                       uint32_t hash) {
    for (size_t i = hashed; i < length; i++)
        hash = (hash ^ (unsigned char)ejs_bytes(*string)[i]) * 16777619 + 1;
    gc_value cell = gc_alloc(vm->heap, EJS_CELL, CELL_RAW, 0);
    gc_raw(cell)[HASH_WORD] = hash;
    gc_raw(cell)[LENGTH_WORD] = length;
    gc_set(vm->heap, *string, 0, cell);
    ejs_release(vm, string);
    return find_or_add(vm, *string, length, hash);
}

gc_value ejs_string(ejs_vm *vm, const char *text) {
    size_t length = strlen(text);
    gc_value *string = ejs_hold(vm, GC_NIL);
    memcpy(begin_string(vm, string, length), text, length + 1);
    return intern(vm, string, length, 0, 0);
}

gc_value ejs_character(ejs_vm *vm, int64_t code) {
    return ejs_string(vm, (char[]){(char)code, '\0'});
}

gc_value ejs_join(ejs_vm *vm, gc_value left, gc_value right) {
    size_t left_length = ejs_byte_count(vm, left), length = left_length + ejs_byte_count(vm, right);
    gc_value *string = ejs_hold(vm, GC_NIL), *front = ejs_hold(vm, left),
             *back = ejs_hold(vm, right);
    char *bytes = begin_string(vm, string, length);
    memcpy(bytes, ejs_bytes(*front), left_length);
    memcpy(bytes + left_length, ejs_bytes(*back), length - left_length);
    return intern(vm, string, length, left_length, (uint32_t)cell_of(vm, *front)[HASH_WORD]);
}

gc_value ejs_join_elements(ejs_vm *vm, gc_value array) {
    size_t count = ejs_array_length(array), length = 0;
    for (size_t i = 0; i < count; i++)
        length += ejs_byte_count(vm, ejs_at(vm, array, i));
    gc_value *string = ejs_hold(vm, GC_NIL), *parts = ejs_hold(vm, array);
    char *bytes = begin_string(vm, string, length);
    for (size_t i = 0; i < count; i++)
        bytes = mempcpy(bytes, ejs_bytes(ejs_at(vm, *parts, i)),
                        ejs_byte_count(vm, ejs_at(vm, *parts, i)));
    return intern(vm, string, length, 0, 0);
}

void ejs_mix_text(uint32_t *digest, const char *text) {
    uint32_t sum = *digest;
    for (; *text; text++)
        ejs_mix(&sum, (unsigned char)*text);
    *digest = sum;
}

gc_value ejs_through_box(ejs_vm *vm, gc_value string) {
    gc_value *held = ejs_hold(vm, string);
    gc_value box = ejs_new(vm, EJS_BOX, EJS_OBJECT_RAW, held);
    ejs_release(vm, held);
    return gc_load(vm->heap, gc_slots_after(box, EJS_OBJECT_RAW) + EJS_CONTENT_SLOT);
}

size_t ejs_length(ejs_vm *vm, gc_value string) {
    return ejs_byte_count(vm, ejs_through_box(vm, string));
}

int64_t ejs_char_code_at(ejs_vm *vm, gc_value string, size_t index) {
    return (unsigned char)ejs_bytes(ejs_through_box(vm, string))[index];
}

gc_value ejs_substring(ejs_vm *vm, gc_value string, size_t start, size_t end) {
    gc_value unboxed = ejs_through_box(vm, string);
    gc_value *part = ejs_hold(vm, GC_NIL), *whole = ejs_hold(vm, unboxed);
    char *bytes = begin_string(vm, part, end - start);
    memcpy(bytes, ejs_bytes(*whole) + start, end - start);
    return intern(vm, part, end - start, 0, 0);
}
