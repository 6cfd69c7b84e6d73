/* Property descriptors, and defining a property by one (8.10, 8.12.9). */
#pragma once

#include "languages/js/runtime/objects.h"

/* It lies on the stack. A field that it lacks is JS_ABSENT. */
typedef struct {
    gc_value value, writable, get, set, enumerable, configurable;
} js_descriptor;

js_descriptor *js_hold_descriptor(js_vm *vm);
/* False if there is no such property of its own. */
bool js_describe_own(js_vm *vm, gc_value object, gc_value key, js_descriptor *descriptor);
bool js_define(js_vm *vm, gc_value object, gc_value key, const js_descriptor *wanted, bool strict);
/* As an object literal does. */
void js_define_literal(js_vm *vm, gc_value object, gc_value key, gc_value value,
                       js_property_kind kind);
