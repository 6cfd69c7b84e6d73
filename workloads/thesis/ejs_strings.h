/* The eJS model's strings: flat, immutable, and all interned in a table that holds them weakly. */
#ifndef WORKLOADS_THESIS_EJS_STRINGS_H
#define WORKLOADS_THESIS_EJS_STRINGS_H

#include "workloads/thesis/ejs.h"

void ejs_open_string_table(ejs_vm *vm);

/* `text` lies outside the heap. */
gc_value ejs_string(ejs_vm *vm, const char *text);
gc_value ejs_character(ejs_vm *vm, int64_t code);
gc_value ejs_join(ejs_vm *vm, gc_value left, gc_value right);
gc_value ejs_join_elements(ejs_vm *vm, gc_value array);

/* The VM's own view, which allocates nothing. The bytes end in a zero. */
size_t ejs_byte_count(const ejs_vm *vm, gc_value string);

GC_INLINE const char *ejs_bytes(gc_value string) {
    return (const char *)gc_raw(string);
}

void ejs_mix_text(uint32_t *digest, const char *text);

/* A program's view: each of these boxes the string first. ejs_through_box does only that. */
gc_value ejs_through_box(ejs_vm *vm, gc_value string);
size_t ejs_length(ejs_vm *vm, gc_value string);
int64_t ejs_char_code_at(ejs_vm *vm, gc_value string, size_t index);
gc_value ejs_substring(ejs_vm *vm, gc_value string, size_t start, size_t end);

GC_INLINE gc_value ejs_char_at(ejs_vm *vm, gc_value string, size_t index) {
    return ejs_substring(vm, string, index, index + 1);
}

#endif
