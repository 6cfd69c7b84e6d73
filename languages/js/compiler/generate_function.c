/* Entering a function or a scope (10.4 and 10.5). */
#include "languages/js/compiler/generator.h"

int32_t js_code_constant(js_generator *g, js_function *function) {
    function->code = js_allocate_kept(g->c, sizeof *function->code);
    *JS_APPEND(g->c, g->waiting, js_function *) = function;
    return js_add_constant(g, (js_constant){.kind = JS_CODE_CONSTANT, .code = function->code});
}

static int32_t names_constant(js_generator *g, const js_scope *scope) {
    js_variable_name *names = js_allocate_kept(g->c, scope->captured * sizeof *names);
    for (const js_variable *v = scope->variables; v; v = v->next)
        if (v->captured)
            names[v->place] = (js_variable_name){js_string_number(g->c, v->name), v->constant};
    return js_add_constant(
        g, (js_constant){.kind = JS_NAMES_CONSTANT, .count = scope->captured, .names = names});
}

void js_enter_scope(js_generator *g, js_scope *scope) {
    int32_t outer = g->scope ? g->scope->environment : JS_OUTER;
    g->scope = scope;
    scope->environment = scope->has_environment ? js_temporaries(g, 1) : outer;
    for (js_variable *v = scope->variables; v; v = v->next)
        if (!v->captured)
            v->place = v->parameter >= 0 ? JS_FIRST_PARAMETER + v->parameter : js_temporaries(g, 1);
    if (scope->kind == SCOPE_WITH)
        return;
    if (scope->is_named) {
        int32_t names = names_constant(g, scope);
        JS_EMIT(g, OP_NAMED_ENVIRONMENT, scope->environment, outer, names,
                scope->kind == SCOPE_FUNCTION);
    } else if (scope->has_environment) {
        JS_EMIT(g, OP_ENVIRONMENT, scope->environment, outer, (int32_t)scope->captured);
    }
}

static void bind_parameters(js_generator *g, js_code *code) {
    const js_function *function = g->function;
    const js_variable *arguments = function->arguments;
    if (arguments) {
        code->arguments = arguments->captured ? js_temporaries(g, 1) : arguments->place;
        js_initialise_variable(g, arguments, code->arguments);
    }
    if (function->self)
        js_initialise_variable(g, function->self, JS_CALLEE);
    for (const js_variable *v = function->scope.variables; v; v = v->next) {
        if (v->parameter < 0)
            continue;
        js_initialise_variable(g, v, JS_FIRST_PARAMETER + v->parameter);
        if (function->maps_arguments)
            JS_EMIT(g, OP_MAP_ARGUMENT, code->arguments, g->scope->environment, v->parameter,
                    v->place);
    }
}

static void declare_outside(js_generator *g) {
    int32_t closure = js_temporaries(g, 1);
    for (js_node *node = g->function->body; node; node = node->next) {
        if (node->kind != NODE_DECLARATION)
            continue;
        js_generate_into(g, node->b, closure);
        int32_t name = js_string_constant(g, node->a->atom);
        js_note_position(g, node->line, NULL);
        JS_EMIT(g, OP_DECLARE, JS_OUTER, name, closure);
    }
    for (size_t i = 0; i < g->scope->declared.count; i++) {
        int32_t name = js_string_constant(g, ((js_atom **)g->scope->declared.items)[i]);
        JS_EMIT(g, OP_DECLARE, JS_OUTER, name, JS_NO_REGISTER);
    }
    g->free_register = closure;
}

static void generate_function(js_compilation *c, js_function *function, js_list *waiting) {
    js_code *code = function->code;
    *code = (js_code){.parameters = function->parameters,
                      .arguments = JS_NO_REGISTER,
                      .strict = function->strict,
                      .is_eval = function->is_top_level && c->source->kind != JS_SCRIPT,
                      .properties_of_this = function->properties_of_this,
                      .name = function->name ? js_string_number(c, function->name) : JS_NO_STRING,
                      .source_start = function->source_start,
                      .source_end = function->source_end,
                      .unit = c->unit};
    js_generator g = {.c = c, .function = function, .waiting = waiting};
    js_temporaries(&g, JS_FIRST_PARAMETER + (int32_t)function->parameters);
    js_note_position(&g, function->line, NULL);
    if (function->uses_this && !function->strict && !function->is_top_level)
        JS_EMIT(&g, OP_BOX_THIS);
    js_enter_scope(&g, &function->scope);
    bind_parameters(&g, code);
    g.completion = code->is_eval ? js_temporaries(&g, 1) : JS_NO_REGISTER;
    g.first_temporary = g.free_register;

    if (js_declares_outside(c, function))
        declare_outside(&g);
    else
        js_generate_declarations(&g, function->body);
    js_generate_statements(&g, function->body);
    int32_t result = code->is_eval ? g.completion : js_immediate_register(&g, JS_UNDEFINED);
    JS_EMIT(&g, OP_RETURN, result);
    js_finish_code(&g, code);
}

const js_code *js_generate(js_compilation *c, js_function *program) {
    js_list waiting = {0};
    program->code = js_allocate_kept(c, sizeof *program->code);
    generate_function(c, program, &waiting);
    while (waiting.count)
        generate_function(c, ((js_function **)waiting.items)[--waiting.count], &waiting);
    return program->code;
}
