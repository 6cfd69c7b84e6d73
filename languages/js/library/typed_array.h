/* What the files of %TypedArray% share. Each pointer is to a root. */
#pragma once

#include "languages/js/library/buffers.h"

/* TypedArraySpeciesCreate: with a length, or as a view of part of the exemplar. */
gc_value js_typed_species(js_vm *vm, const gc_value *exemplar, size_t length);
gc_value js_typed_species_view(js_vm *vm, const gc_value *exemplar, size_t start, size_t length);
gc_value js_clone_typed(js_vm *vm, const gc_value *array);

/* Converts the value, and stores it if the index is within the array. */
void js_put_typed(js_vm *vm, const gc_value *array, size_t index, gc_value value);
/* From the first `count` elements of any object, for which there is room. */
void js_fill_typed(js_vm *vm, const gc_value *array, size_t offset, const gc_value *source,
                   size_t count);

/* In the order of numbers, with -0 before 0 and NaN last. It does not allocate. */
void js_sort_typed(const js_vm *vm, gc_value array);

extern const js_builtin js_typed_array_builtins[];
