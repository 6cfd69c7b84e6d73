/* What reading and writing JSON share. */
#pragma once

#include "languages/js/library/arrays.h"

js_native js_json_stringify;

/* The value of a flat string, which is a root. A syntax error sets `fault` to its position. */
gc_value js_read_json(js_vm *vm, const gc_value *source, size_t *fault);

/* Before going into an array or object that lies within `depth` others. It descends. */
void js_enter_json(js_vm *vm, size_t depth);

/* Holds an object with the value under the empty name, and above it that key. */
gc_value *js_hold_json_root(js_vm *vm, const gc_value *value);
