/* A proxy's internal methods (10.5). properties.h sends it those that it is asked for. */
#pragma once

#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/properties.h"

extern const js_exotic js_proxy_methods;

gc_value js_proxy_get_prototype(js_vm *vm, gc_value proxy);
bool js_proxy_set_prototype(js_vm *vm, gc_value proxy, gc_value prototype, bool strict);
bool js_proxy_is_extensible(js_vm *vm, gc_value proxy);
bool js_proxy_prevent_extensions(js_vm *vm, gc_value proxy, bool strict);
gc_value js_proxy_own_keys(js_vm *vm, gc_value proxy); /* a new array of converted keys */

/* Its callee is the proxy. Once that is revoked, its PROXY_HANDLER is null. */
js_native js_proxy_call;
