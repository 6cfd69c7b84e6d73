/* The built-in classes, each of which is made when it is first used. The library describes them. */
#pragma once

#include "languages/js/runtime/shapes.h"

/* library/realm.c */
void js_make_class(js_vm *vm, js_class_name name);
/* The value of a global that has not been read before. */
gc_value js_make_global(js_vm *vm, gc_value name);

/* library/regexp.c. The source is flat, and has passed js_check_pattern. */
gc_value js_new_regexp(js_vm *vm, gc_value source, unsigned flags);

/* Both may allocate, unless the class is among JS_FIRST_CLASSES. */
GC_INLINE gc_value js_prototype(js_vm *vm, js_class_name name) {
    if (GC_UNLIKELY(vm->roots.prototypes[name] == JS_ABSENT))
        js_make_class(vm, name);
    return vm->roots.prototypes[name];
}

GC_INLINE gc_value js_constructor(js_vm *vm, js_class_name name) {
    js_prototype(vm, name);
    return vm->roots.constructors[name];
}

/* True unless the program has changed or deleted a property of the class's prototype or of its
 * constructor, or given either another prototype. It may have added properties. This never
 * allocates, and is what lets a fast path skip a lookup. */
GC_INLINE bool js_is_pristine(const js_vm *vm, js_class_name name) {
    gc_value prototype = vm->roots.prototypes[name], constructor = vm->roots.constructors[name];
    return (prototype == JS_ABSENT || (js_flags_of(vm, prototype) & SHAPE_PRISTINE)) &&
           (constructor == JS_ABSENT || (js_flags_of(vm, constructor) & SHAPE_PRISTINE));
}
