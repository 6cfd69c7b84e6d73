/* A class's private members. A field is an own property whose key is its private name. The methods
 * hang from their names, and an object has them all if it has the class's brand, which is a field.
 */
#include "languages/js/runtime/caches.h"
#include "languages/js/runtime/calls.h"
#include "languages/js/runtime/errors.h"
#include "languages/js/runtime/symbols.h"

static _Noreturn void refuse(js_vm *vm, const char *format, gc_value name) {
    js_throw_type_error(vm, format,
                        js_describe_key(vm, js_symbol_slot(vm, name, SYMBOL_DESCRIPTION)));
}

static gc_value member_of(const js_vm *vm, gc_value name) {
    return js_symbol_slot(vm, name, PRIVATE_MEMBER);
}

static bool find(const js_vm *vm, gc_value object, gc_value name, js_property *found) {
    gc_value key =
        member_of(vm, name) == JS_ABSENT ? name : js_symbol_slot(vm, name, PRIVATE_BRAND);
    return js_is_object(object) && js_find_own(vm, object, key, found);
}

static void remember(js_site *site, gc_value shape, gc_value name, uint32_t action) {
    *site = (js_site){js_shape_info(shape)->id, action, (uint32_t)gc_car(name)};
}

/* A method's action is ACTION_MISSING, since it has no slot. */
static void check(js_vm *vm, js_site *site, gc_value object, gc_value name, const char *refusal) {
    js_property property;
    if (js_is_object(object) && js_knows_private(site, js_shape_of(vm, object), name))
        return;
    if (!find(vm, object, name, &property))
        refuse(vm, refusal, name);
    gc_value shape = js_shape_of(vm, object);
    remember(site, shape, name,
             member_of(vm, name) == JS_ABSENT ? js_action_for(shape, property.entry)
                                              : ACTION_MISSING);
}

gc_value js_get_private(js_vm *vm, js_site *site, gc_value object, gc_value name) {
    check(vm, site, object, name,
          "Cannot read private member %s from an object whose class did not declare it");
    gc_value member = member_of(vm, name);
    if (!gc_is_pair(member))
        return member != JS_ABSENT ? member
                                   : js_cached_slot(vm, site, object, js_shape_of(vm, object));
    gc_value getter = gc_load_car(vm->heap, member);
    if (getter == JS_UNDEFINED)
        refuse(vm, "'%s' was defined without a getter", name);
    return js_call(vm, getter, object, 0, NULL);
}

void js_set_private(js_vm *vm, js_site *site, gc_value object, gc_value name, gc_value value) {
    check(vm, site, object, name,
          "Cannot write private member %s to an object whose class did not declare it");
    gc_value member = member_of(vm, name);
    if (member == JS_ABSENT)
        js_cached_set(vm, site, object, js_shape_of(vm, object), value);
    else if (!gc_is_pair(member))
        refuse(vm, "Private method '%s' is not writable", name);
    else if (gc_load_cdr(vm->heap, member) == JS_UNDEFINED)
        refuse(vm, "'%s' was defined without a setter", name);
    else
        js_call(vm, gc_load_cdr(vm->heap, member), object, 1, &value);
}

void js_add_private(js_vm *vm, js_site *site, gc_value object, gc_value name, gc_value value) {
    js_property twin;
    gc_value shape = js_shape_of(vm, object);
    if (js_knows_private(site, shape, name) && (site->action & ACTION_FIRST_CHILD)) {
        js_take_transition(vm, object, js_shape_slot(vm, shape, SHAPE_CHILD), value);
        return;
    }
    if (js_find_own(vm, object, name, &twin))
        refuse(vm, "Cannot initialize %s twice on the same object", name);
    gc_value *held = js_hold(vm, object), *key = js_hold(vm, name), *before = js_hold(vm, shape);
    js_add_named(vm, object, name, value, JS_WRITABLE, JS_NAMED_KEY);
    if (!(js_flags_of(vm, *held) & SHAPE_OWN))
        remember(site, *before, *key, js_adding_action(vm, *before, js_shape_of(vm, *held)));
    js_release(vm, held);
}

bool js_has_private(js_vm *vm, gc_value object, gc_value name) {
    js_property property;
    if (!js_is_object(object))
        refuse(vm, "Cannot use 'in' operator to search for '%s' in a primitive", name);
    return find(vm, object, name, &property);
}

void js_define_private_method(js_vm *vm, gc_value name, gc_value brand, gc_value function,
                              unsigned kind) {
    gc_value *held = js_hold(vm, name), member = member_of(vm, name);
    js_set_symbol_slot(vm, name, PRIVATE_BRAND, brand);
    if (kind & JS_GETTER)
        member = gc_cons(vm->heap, function,
                         member == JS_ABSENT ? JS_UNDEFINED : gc_load_cdr(vm->heap, member));
    else if (kind & JS_SETTER)
        member = gc_cons(
            vm->heap, member == JS_ABSENT ? JS_UNDEFINED : gc_load_car(vm->heap, member), function);
    else
        member = function;
    js_set_symbol_slot(vm, js_leave(vm, held, *held), PRIVATE_MEMBER, member);
}
