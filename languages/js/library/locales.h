/* The `locales` and `options` of toLocaleString and its like. */
#pragma once

#include "languages/js/library/library.h"

/* Whether it is absent, "en" or "en-US". Without options, that needs no script. */
GC_INLINE bool js_is_usual_locale(js_vm *vm, const gc_value *locales) {
    if (!js_is_string(*locales))
        return *locales == JS_UNDEFINED;
    js_text name = js_text_of(vm, js_flatten(vm, *locales));
    return js_text_is(name, "en") || js_text_is(name, "en-US");
}

/* Calls an export of host/locales.js. `locales` lies on the stack, with the options after it. */
gc_value js_call_locales(js_vm *vm, const char *name, gc_value subject, const gc_value *locales);
