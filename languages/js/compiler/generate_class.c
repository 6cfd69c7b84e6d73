/* Defining a class (15.7.14). */
#include "languages/js/compiler/generator.h"

static void initialise(js_generator *g, const js_variable *variable, int32_t value) {
    if (variable)
        js_initialise_variable(g, variable, value);
}

static void make_private_names(js_generator *g, const js_class *class) {
    for (const js_variable *v = class->scope.variables; v; v = v->next) {
        if (v->role != ROLE_PRIVATE && v != class->brands[false] && v != class->brands[true])
            continue;
        JS_EMIT(g, OP_PRIVATE_NAME, g->free_register, js_string_operand(g, v->name));
        js_initialise_variable(g, v, g->free_register);
    }
}

static void generate_member(js_generator *g, const js_class *class, const js_node *member,
                            int32_t home) {
    int32_t free_register = g->free_register;
    if (!member->b) {
        js_initialise_variable(g, member->var, js_generate_key(g, member));
    } else if (member->a->kind == NODE_NAME && !member->is_computed) {
        int32_t name = js_generate_operand(g, member->a, 0);
        int32_t brand = js_variable_operand(g, class->brands[member->is_static]);
        int32_t method = js_generate_operand(g, member->b, 0);
        JS_EMIT(g, OP_PRIVATE_METHOD, name, brand, method, member->op);
    } else {
        js_generate_property(g, home, member, JS_NOT_ENUMERABLE);
    }
    g->free_register = free_register;
}

void js_generate_class(js_generator *g, js_class *class, int32_t key, int32_t to) {
    g->function->code->defines_class = true;
    g->classes++;
    js_enter_scope(g, &class->scope);
    make_private_names(g, class);
    int32_t heritage = class->heritage ? js_generate_operand(g, class->heritage, 0)
                                       : js_immediate_register(g, JS_ABSENT);
    int32_t constructor = js_generate_temporary(g, class->constructor);
    int32_t prototype = js_temporaries(g, 1);
    if (key != JS_NO_REGISTER)
        JS_EMIT(g, OP_NAME_FUNCTION, constructor, key, JS_VALUE_PROPERTY);
    js_note_position(g, class->heritage ? class->heritage : class->constructor);
    JS_EMIT(g, OP_CLASS, prototype, constructor, heritage);
    initialise(g, class->homes[false], prototype);
    initialise(g, class->homes[true], constructor);
    for (const js_node *member = class->members; member; member = member->next)
        generate_member(g, class, member, member->is_static ? constructor : prototype);
    g->free_register = prototype;
    if (class->fields) {
        js_generate_into(g, class->initialisers[false], prototype);
        js_initialise_variable(g, class->fields, prototype);
    }
    initialise(g, class->self, constructor);
    if (class->initialisers[true]) {
        js_generate_into(g, class->initialisers[true], prototype);
        js_emit_call(g, prototype, prototype, constructor, JS_NO_REGISTER, prototype);
    }
    js_leave_scope(g, &class->scope);
    g->classes--;
    js_emit_move(g, to, constructor);
}
