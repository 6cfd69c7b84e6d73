/* From the tree to bytecode, one function at a time. Temporaries are allocated as a stack. */
#pragma once

#include "languages/js/compiler/scopes.h"

/* A function's first few small constants are given registers, which each call fills, so that no
 * instruction need load them. */
enum {
    JS_CONSTANT_REGISTERS = 16
};

/* Jumps to a label that is not yet placed are chained through their operands. */
typedef struct {
    int32_t place, last_jump;
    bool placed;
} js_label;

/* A statement that a jump can leave. */
typedef struct js_exit {
    const js_node *statement;
    js_label end, next_turn;
    js_label *finally; /* if leaving must run one */
    int32_t link;      /* the register with finally's way back. The next holds a value to return */
    struct js_exit *outer;
} js_exit;

typedef struct {
    js_compilation *c;
    js_function *function;
    js_scope *scope;
    js_list *waiting; /* of js_function *: inner functions, which are generated afterwards */
    js_list instructions, constants, handlers, positions;
    gc_value small_constants[JS_CONSTANT_REGISTERS];
    int32_t small_count;
    int32_t constant_slots, first_temporary, free_register, registers;
    int32_t completion; /* the register for eval's value */
    js_exit *exits;
} js_generator;

/* generate_function.c */
const js_code *js_generate(js_compilation *c, js_function *program);
int32_t js_code_constant(js_generator *g, js_function *function);
/* Makes the scope current, with its environment and its variables' registers. */
void js_enter_scope(js_generator *g, js_scope *scope);

/* emit.c */
#define JS_EMIT(g, ...)                                                                            \
    js_emit(g, (const int32_t[]){__VA_ARGS__}, sizeof(int32_t[]){__VA_ARGS__} / sizeof(int32_t))
void js_emit(js_generator *g, const int32_t *words, size_t count);
void js_emit_target(js_generator *g, js_label *label); /* as a jump's last operand */
void js_emit_jump(js_generator *g, js_label *label);
void js_emit_move(js_generator *g, int32_t to, int32_t from);
void js_emit_immediate(js_generator *g, int32_t to, gc_value value);
void js_place(js_generator *g, js_label *label);
uint32_t js_here(const js_generator *g);
void js_note_position(js_generator *g, uint32_t line, js_atom *callee);

int32_t js_temporaries(js_generator *g, int32_t count);
int32_t js_immediate_register(js_generator *g, gc_value value);
int32_t js_add_constant(js_generator *g, js_constant constant);
int32_t js_string_constant(js_generator *g, js_atom *atom);
int32_t js_reserve_slots(js_generator *g, int32_t count);
void js_finish_code(js_generator *g, js_code *code);

/* generate_reference.c: what can be assigned. Its parts are evaluated once, into registers. */
typedef struct {
    const js_node *node;
    int32_t base, key;
} js_reference;

/* `later` has the bits of the names that may be assigned before the reference is used. */
js_reference js_generate_reference(js_generator *g, js_node *node, uint32_t later);
void js_generate_get(js_generator *g, js_reference reference, int32_t to, bool may_be_missing);
void js_generate_set(js_generator *g, js_reference reference, int32_t from);
void js_generate_delete(js_generator *g, js_node *node, int32_t to);
void js_initialise_variable(js_generator *g, const js_variable *variable, int32_t from);
/* The register of a name that lives in one, or else JS_NO_REGISTER. */
int32_t js_register_of(const js_node *node);

/* generate_expression.c. `to` may be a variable, so it is written only as the last step. */
void js_generate_into(js_generator *g, js_node *node, int32_t to);
/* Any register with the value. It stays good while the names in `later` are assigned. */
int32_t js_generate_operand(js_generator *g, js_node *node, uint32_t later);
void js_generate_effect(js_generator *g, js_node *node);
void js_generate_branch(js_generator *g, js_node *node, bool truth, js_label *label);

/* generate_statement.c */
void js_generate_statements(js_generator *g, js_node *list);
void js_generate_declarations(js_generator *g, js_node *list);
