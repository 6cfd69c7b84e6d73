/* Property descriptors, and defining a property by one (6.2.6, 10.1.6). */
#pragma once

#include "languages/js/runtime/objects.h"

/* It lies on the stack. A field that it lacks is JS_ABSENT. */
typedef struct {
    gc_value value, writable, get, set, enumerable, configurable;
} js_descriptor;

GC_INLINE bool js_is_accessor_descriptor(const js_descriptor *d) {
    return d->get != JS_ABSENT || d->set != JS_ABSENT;
}

GC_INLINE bool js_is_data_descriptor(const js_descriptor *d) {
    return d->value != JS_ABSENT || d->writable != JS_ABSENT;
}

js_descriptor *js_hold_descriptor(js_vm *vm);
/* False if there is no such property of its own. Otherwise it sets every field. */
bool js_describe_own(js_vm *vm, gc_value object, gc_value key, js_descriptor *descriptor);
bool js_define(js_vm *vm, gc_value object, gc_value key, const js_descriptor *wanted, bool strict);
/* IsCompatiblePropertyDescriptor, for a property that exists. */
bool js_may_change(js_vm *vm, const js_descriptor *current, const js_descriptor *wanted);

/* CreateDataProperty, or CreateDataPropertyOrThrow if `strict`. */
bool js_create_property(js_vm *vm, gc_value object, gc_value key, gc_value value, bool strict);
/* As a literal or a class does. `kind` is a js_property_kind. */
void js_define_member(js_vm *vm, gc_value object, gc_value key, gc_value value, unsigned kind);

/* Between a descriptor and the object that the program sees. */
void js_to_descriptor(js_vm *vm, gc_value value, js_descriptor *descriptor);
gc_value js_from_descriptor(js_vm *vm, const js_descriptor *descriptor);
