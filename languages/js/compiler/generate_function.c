/* Entering and leaving a function (10.2.11). */
#include "languages/js/compiler/generator.h"

static bool is_coroutine(const js_function *function) {
    return js_is_async(function) || js_is_generator(function);
}

/* A closure keeps only the innermost environment that it uses, and those around that. */
void js_generate_closure(js_generator *g, js_function *function, int32_t to) {
    const js_scope *scope = function->looks_up_names ? g->scope : function->innermost;
    int32_t environment = scope ? scope->environment : JS_OUTER;
    function->outer_level = scope ? scope->level : g->function->outer_level;
    if (!scope && function->outermost >= function->scope.depth)
        environment = js_immediate_register(g, JS_UNDEFINED);
    function->code = js_allocate_kept(g->c, sizeof *function->code);
    function->next_waiting = *g->waiting;
    *g->waiting = function;
    js_constant template = {.kind = JS_CODE_CONSTANT, .code = function->code};
    JS_EMIT(g, OP_CLOSURE, to, js_add_constant(g, template), environment);
}

static void describe_parameters(js_generator *g, js_code *code) {
    const js_function *function = g->function;
    bool has_rest = function->forwards_arguments, counts = true;
    for (const js_node *node = function->parameters; node; node = node->next) {
        has_rest |= node->kind == NODE_SPREAD;
        counts &= node->kind != NODE_DEFAULT && !has_rest;
        code->length += counts;
        code->parameters += !has_rest;
    }
    js_temporaries(g, JS_FIRST_PARAMETER + (int32_t)code->parameters);
    code->rest = has_rest ? js_temporaries(g, 1) : JS_NO_REGISTER;
    code->arguments =
        function->implicit[IMPLICIT_ARGUMENTS] ? js_temporaries(g, 1) : JS_NO_REGISTER;
    code->coroutine = is_coroutine(function) ? js_temporaries(g, 1) : JS_NO_REGISTER;
    code->is_plain = function->kind != JS_BASE_CLASS && function->kind != JS_DERIVED_CLASS &&
                     !has_rest && code->arguments == JS_NO_REGISTER;
}

static js_node *target_of(js_node *parameter) {
    return parameter->kind == NODE_DEFAULT || parameter->kind == NODE_SPREAD ? parameter->a
                                                                             : parameter;
}

/* A variable stays in the register that the call fills, if it is not captured or never changes. */
static void keep_in(js_variable *variable, int32_t place) {
    if (variable && variable->place == JS_NO_REGISTER &&
        !(variable->is_captured && variable->is_assigned))
        variable->place = place;
}

/* The registers of the implicit variables, or JS_NO_REGISTER for those that are computed. */
static int32_t implicit_register(const js_code *code, int which) {
    static const int32_t places[IMPLICIT_COUNT] = {[IMPLICIT_THIS] = JS_THIS,
                                                   [IMPLICIT_NEW_TARGET] = JS_NEW_TARGET,
                                                   [IMPLICIT_CALLEE] = JS_CALLEE,
                                                   [IMPLICIT_HOME] = JS_NO_REGISTER,
                                                   [IMPLICIT_FIELDS] = JS_NO_REGISTER};
    return which == IMPLICIT_ARGUMENTS ? code->arguments : places[which];
}

static void place_variables(const js_function *function) {
    int32_t place = JS_FIRST_PARAMETER; /* a rest parameter's follows the others */
    for (js_node *node = function->parameters; node; node = node->next, place++) {
        js_variable *variable =
            target_of(node)->kind == NODE_NAME ? target_of(node)->variable : NULL;
        if (variable && (variable->is_captured || !variable->is_checked))
            keep_in(variable, place);
    }
    for (int which = IMPLICIT_THIS; which < IMPLICIT_COUNT; which++)
        keep_in(function->implicit[which], implicit_register(function->code, which));
    if (function->self && function->self->is_used)
        function->self->place = JS_CALLEE;
}

static void bind_implicit(js_generator *g) {
    const js_function *function = g->function;
    for (int which = IMPLICIT_THIS; which < IMPLICIT_COUNT; which++) {
        const js_variable *variable = function->implicit[which];
        js_node *source = which == IMPLICIT_HOME ? function->home : function->fields;
        int32_t value = implicit_register(function->code, which);
        if (!variable || (which == IMPLICIT_THIS && function->kind == JS_DERIVED_CLASS))
            continue;
        if (value == JS_NO_REGISTER) {
            value = variable->is_captured ? g->free_register : variable->place;
            if (source)
                js_generate_into(g, source, value);
            else
                js_emit_immediate(g, value, JS_UNDEFINED);
        }
        js_initialise_variable(g, variable, value);
    }
    if (function->self)
        js_initialise_variable(g, function->self, JS_CALLEE);
}

/* It has the constructor's `this` and environment, and a scope of its own. */
void js_generate_inlined_fields(js_generator *g) {
    js_function *constructor = g->function, *initialiser = constructor->inlined;
    js_scope *scope = g->scope;
    int32_t free_register = g->free_register;
    initialiser->code = constructor->code;
    initialiser->outer_level = constructor->outer_level;
    g->function = initialiser;
    g->scope = NULL;
    place_variables(initialiser);
    js_allocate_scope(g, &initialiser->scope);
    bind_implicit(g);
    js_generate_statements(g, initialiser->body);
    g->function = constructor;
    g->scope = scope;
    g->free_register = free_register;
}

/* An argument that has gone elsewhere is dropped, where the call may outlast the program's use. */
static void bind_parameters(js_generator *g) {
    const js_function *function = g->function;
    int32_t place = JS_FIRST_PARAMETER;
    for (js_node *node = function->parameters; node; node = node->next, place++) {
        js_node *target = target_of(node);
        js_variable *variable = target->kind == NODE_NAME ? target->variable : NULL;
        if (node->kind == NODE_DEFAULT)
            js_generate_default(g, node, place);
        js_generate_binding(g, target, place, NULL);
        if (variable)
            variable->number = place - JS_FIRST_PARAMETER;
        if (variable ? variable->place != place : function->has_loop || is_coroutine(function))
            js_emit_immediate(g, place, JS_UNDEFINED);
    }
    for (js_variable *v = function->scope.variables; v && function->maps_arguments; v = v->next)
        if (v->role == ROLE_PARAMETER)
            JS_EMIT(g, OP_MAP_ARGUMENT, function->code->arguments, g->scope->environment, v->number,
                    v->index);
}

static void copy_parameters(js_generator *g, const js_scope *scope) {
    const js_function *function = g->function;
    for (const js_variable *v = scope->variables; v; v = v->next) {
        if (!v->is_copy)
            continue;
        bool is_parameter = v->shadowed && v->shadowed->scope == &function->scope;
        int32_t free_register = g->free_register;
        js_initialise_variable(
            g, v,
            js_variable_operand(g, is_parameter ? v->shadowed
                                                : function->implicit[IMPLICIT_ARGUMENTS]));
        g->free_register = free_register;
    }
}

static void enter_function(js_generator *g) {
    js_function *function = g->function;
    if (function->implicit[IMPLICIT_THIS] && !function->strict)
        JS_EMIT(g, OP_BOX_THIS);
    place_variables(function);
    js_allocate_scope(g, &function->scope);
    g->first_temporary = g->free_register;
    bind_implicit(g);
    if (function->kind == JS_BASE_CLASS && function->inlined)
        js_generate_inlined_fields(g);
    if (function->kind == JS_BASE_CLASS && function->fields) {
        js_generate_into(g, function->fields, g->free_register);
        js_emit_call(g, g->free_register, g->free_register, JS_THIS, JS_NO_REGISTER,
                     g->free_register);
    }
    bind_parameters(g);
    if (function->body_scope != &function->scope) {
        js_allocate_scope(g, function->body_scope);
        copy_parameters(g, &function->scope);
        copy_parameters(g, function->body_scope);
    }
    if (js_declares_outside(g->c, function))
        js_declare_outside(g);
    else
        js_generate_declarations(g, function->body_scope);
}

/* An async function's promise takes what its parameters throw, but a generator's caller does. */
static void generate_body(js_generator *g) {
    const js_function *function = g->function;
    js_catcher *catcher = NULL;
    if (function->kind == JS_ASYNC_FUNCTION) {
        JS_EMIT(g, OP_ASYNC);
        catcher = js_begin_catching(g);
    }
    enter_function(g);
    if (js_is_generator(function)) {
        JS_EMIT(g, OP_GENERATOR);
        catcher = js_begin_catching(g);
    }
    if (js_is_top_of(g->c, function, JS_MODULE))
        JS_EMIT(g, OP_LINK, g->scope->environment);
    js_generate_statements(g, function->body);
    const js_variable *this = function->implicit[IMPLICIT_THIS];
    if (function->kind == JS_DERIVED_CLASS && this && this->is_initialised &&
        this->place == JS_THIS)
        JS_EMIT(g, OP_RETURN, JS_THIS);
    js_emit_return(g, function->code->is_eval ? g->completion
                                              : js_immediate_register(g, JS_UNDEFINED));
    if (catcher) {
        js_end_catching(g);
        js_place_label(g, &catcher->target);
        JS_EMIT(g, OP_FINISH, catcher->exception, true);
    }
}

static void generate_function(js_compilation *c, js_function *function, js_function **waiting) {
    js_generator g = {.c = c, .function = function, .waiting = waiting};
    js_code *code = function->code;
    *code = (js_code){.strict = function->strict,
                      .is_eval = js_is_top_of(c, function, JS_DIRECT_EVAL) ||
                                 js_is_top_of(c, function, JS_INDIRECT_EVAL),
                      .has_sloppy_arguments = !function->strict && function->has_simple_parameters,
                      .kind = function->kind,
                      .properties_of_this = function->properties_of_this,
                      .name = js_string_number(c, function->name),
                      .file = c->file,
                      .source_start = function->source_start,
                      .source_end = function->source_end,
                      .unit = c->unit};
    describe_parameters(&g, code);
    g.completion = code->is_eval ? js_temporaries(&g, 1) : JS_NO_REGISTER;
    js_note_position(&g, &(js_node){.position = function->source_start});
    generate_body(&g);
    js_finish_code(&g, code);
    js_free_arena(&c->work);
}

const js_code *js_generate(js_compilation *c, js_function *program) {
    c->scratch = &c->work;
    program->code = js_allocate_kept(c, sizeof *program->code);
    for (js_function *waiting = program, *function; (function = waiting);) {
        waiting = function->next_waiting;
        generate_function(c, function, &waiting);
    }
    return program->code;
}
