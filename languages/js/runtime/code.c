#include "languages/js/runtime/code.h"

#include "languages/js/runtime/bigints.h"

static void set_template_slot(js_vm *vm, gc_value template, size_t slot, gc_value value) {
    gc_store(vm->heap, template, gc_slots_after(template, 1) + slot, value);
}

gc_value js_new_strings(js_vm *vm, const js_unit *unit) {
    return js_new_vector(vm, TYPE_VECTOR, UNIT_STRINGS + (size_t)unit->string_count);
}

gc_value js_new_template(js_vm *vm, const js_code *code, gc_value strings) {
    gc_value *held = js_hold(vm, strings);
    gc_value template =
        gc_alloc(vm->heap, TYPE_TEMPLATE, 1, TEMPLATE_CONSTANTS + (size_t)code->constant_count);
    *gc_raw(template) = (uintptr_t)code;
    set_template_slot(vm, template, TEMPLATE_STRINGS, *held);
    return js_leave(vm, held, template);
}

gc_value js_make_string(js_vm *vm, gc_value template, uint32_t number) {
    js_text text = js_code_of(template)->unit->strings[number];
    gc_value *strings = js_hold(vm, js_template_slot(vm, template, TEMPLATE_STRINGS));
    gc_value string = js_known_name(vm, text.length == 1 ? js_character(vm, text.chars[0])
                                                         : js_string_from_text(vm, text));
    js_set_slot(vm, *strings, UNIT_STRINGS + (size_t)number, string);
    return js_leave(vm, strings, string);
}

static gc_value make_names(js_vm *vm, const gc_value *template, const js_constant *constant) {
    gc_value *table = js_hold(vm, js_new_table(vm, constant->count));
    for (const js_variable_name *name = constant->names; name < constant->names + constant->count;
         name++) {
        gc_value key =
            name->string == JS_NO_STRING ? JS_ABSENT : js_unit_string(vm, *template, name->string);
        js_table_append(vm, *table, key, name->kind);
    }
    return *table;
}

static gc_value make_shape(js_vm *vm, const gc_value *template, const js_constant *constant) {
    js_key_origin origin =
        js_code_of(*template)->unit == vm->unit ? JS_LASTING_KEY : JS_LITERAL_KEY;
    size_t room = constant->room > constant->count ? constant->room : constant->count;
    gc_value *shape = js_hold(vm, js_root_shape(vm, TYPE_OBJECT, vm->roots.prototypes[CLASS_Object],
                                                room ? room : JS_USUAL_INLINE));
    for (uint32_t i = 0; i < constant->count; i++) {
        gc_value key = js_unit_string(vm, *template, constant->strings[i]);
        *shape = js_next_shape(vm, *shape, key, JS_PLAIN, origin);
    }
    return *shape;
}

static gc_value *hold_strings(js_vm *vm, const gc_value *template, const uint32_t *strings,
                              uint32_t count) {
    gc_value *array = js_hold(vm, js_new_array(vm, count));
    for (uint32_t i = 0; i < count; i++) {
        gc_value string =
            strings[i] == JS_NO_STRING ? JS_UNDEFINED : js_unit_string(vm, *template, strings[i]);
        js_set_element(vm, *array, i, string);
    }
    return array;
}

/* GetTemplateObject. */
static gc_value make_strings(js_vm *vm, const gc_value *template, const js_constant *constant) {
    gc_value *cooked = hold_strings(vm, template, constant->strings, constant->count);
    gc_value *raw =
        hold_strings(vm, template, constant->strings + constant->count, constant->count);
    js_restrict(vm, *raw, JS_FROZEN);
    js_add_property(vm, *cooked, JS_NAME(vm, raw), *raw, 0);
    js_restrict(vm, *cooked, JS_FROZEN);
    return *cooked;
}

static gc_value make_constant(js_vm *vm, const gc_value *template, const js_constant *constant) {
    switch (constant->kind) {
    case JS_NUMBER_CONSTANT:
        return js_number(vm, constant->number);
    case JS_BIGINT_CONSTANT:
        return js_bigint_from_string(vm, js_unit_string(vm, *template, constant->string));
    case JS_CODE_CONSTANT:
        return js_new_template(vm, constant->code,
                               js_template_slot(vm, *template, TEMPLATE_STRINGS));
    case JS_NAMES_CONSTANT:
        return make_names(vm, template, constant);
    case JS_SHAPE_CONSTANT:
        return make_shape(vm, template, constant);
    default:
        return make_strings(vm, template, constant);
    }
}

gc_value js_make_constant(js_vm *vm, gc_value template, uint32_t number) {
    gc_value *held = js_hold(vm, template);
    gc_value value = make_constant(vm, held, &js_code_of(template)->constants[number]);
    set_template_slot(vm, *held, TEMPLATE_CONSTANTS + (size_t)number, value);
    return js_leave(vm, held, value);
}

gc_value js_closure_source(js_vm *vm, gc_value closure) {
    gc_value template = js_slot(vm, closure, CLOSURE_TEMPLATE);
    const js_code *code = js_code_of(template);
    size_t start = code->source_start, end = code->source_end;
    if (code->unit == vm->unit)
        return js_string_from_text(vm,
                                   (js_text){vm->sources[code->file].chars + start, end - start});
    return js_substring(
        vm, js_slot(vm, js_template_slot(vm, template, TEMPLATE_STRINGS), UNIT_SOURCE), start, end);
}
