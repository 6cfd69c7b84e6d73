/* From the tree to bytecode, one function at a time.
 *
 * Registers are allocated as a stack, and each only once it has its value: a temporary when it has
 * been computed, and a let or const where it is declared. So what lies below `free_register` is
 * live, and all from there on is dead, which is how clearing.c knows what it may clear.
 */
#pragma once

#include "languages/js/compiler/scopes.h"

enum {
    /* A function's first few small constants are given registers, which each call fills, so that no
     * instruction need load them. Only what is in a loop may take the last of them. */
    JS_CONSTANT_REGISTERS = 24,
    JS_CONSTANT_REGISTERS_OUTSIDE_LOOPS = 8,

    /* Those lie past the temporaries. Until their number is known, they are numbered from here. */
    JS_PROVISIONAL = 1 << 30
};

/* Jumps to a label that is not yet placed are chained through their operands. */
typedef struct {
    int32_t place, last_jump;
    bool placed;
} js_label;

/* Where exceptions go. They are put in the first two registers that were free when it was made. */
typedef struct js_catcher {
    js_label target;
    int32_t exception;
    struct js_catcher *outer;
} js_catcher;

/* Each of these holds from an instruction on. */
typedef struct {
    uint32_t start;
    const js_catcher *catcher;
} js_stretch;

typedef struct {
    uint32_t start, position, subject;
    bool in_class;
} js_origin;

/* What a jump can leave: a statement that it names, or something that must be done on the way. */
typedef struct js_exit {
    const js_node *statement;
    js_label end, next_turn;
    enum {
        EXIT_FREELY,
        EXIT_BY_FINALLY, /* `state` is finally's way back, and the next holds a value to return */
        EXIT_BY_CLOSING, /* the iterator in `state` */
        EXIT_BY_ASYNC_CLOSING
    } action;
    int32_t state;
    js_label finally;
    js_catcher *catcher; /* outside it */
    struct js_exit *outer;
} js_exit;

/* Until clearing.c fills it in, an `m` operand is the first dead register and one of these. */
enum {
    JS_CLEAR_ALL,
    JS_CLEAR_PERHAPS, /* all, on some of the instruction's paths */
    JS_CLEAR_AT_TURN, /* only what has been dead for a whole turn of the loop */
    JS_LOOP_ENDS      /* nothing */
};

typedef struct {
    js_compilation *c;
    js_function *function;
    js_scope *scope;
    js_function **waiting; /* inner functions, which are generated afterwards */
    js_list instructions, constants, stretches, origins;
    js_list spelling; /* of a subject */
    gc_value small_constants[JS_CONSTANT_REGISTERS];
    int32_t small_count;
    int32_t first_temporary, free_register;
    int32_t completion; /* the register for eval's value */
    int loops, classes; /* how many of each are open */
    js_exit *exits;
    js_catcher *catcher;
    js_label *chain_end; /* of the optional chain in hand */
} js_generator;

/* emit.c */
#define JS_EMIT(g, ...)                                                                            \
    js_emit(g, (const int32_t[]){__VA_ARGS__}, sizeof(int32_t[]){__VA_ARGS__} / sizeof(int32_t))
/* For an instruction whose last operand is a jump. */
#define JS_EMIT_TO(g, label, ...) (JS_EMIT(g, __VA_ARGS__), js_emit_target(g, label))
void js_emit(js_generator *g, const int32_t *words, size_t count);
void js_emit_target(js_generator *g, js_label *label);
void js_emit_move(js_generator *g, int32_t to, int32_t from);
void js_emit_immediate(js_generator *g, int32_t to, gc_value value);
/* An instruction with two operands, a new inline cache, and one more. */
void js_emit_cached(js_generator *g, js_opcode opcode, int32_t a, int32_t b, int32_t last);
/* Only OP_GET_LENGTH finds the length of a string, and this chooses it. */
void js_emit_get_named(js_generator *g, int32_t to, int32_t object, js_atom *name);
void js_emit_get(js_generator *g, int32_t to, int32_t object, const char *name);
void js_emit_error(js_generator *g, js_error_kind kind, const char *message);
void js_emit_step(js_generator *g, int32_t to, int32_t iterator, js_label *label);
void js_emit_clear(js_generator *g, int when);
void js_place_label(js_generator *g, js_label *label);
/* The next instructions come from this node. The subject is what they call or iterate. */
void js_note_position(js_generator *g, const js_node *node);
void js_note_subject(js_generator *g, const js_node *node, const js_node *subject);

int32_t js_temporaries(js_generator *g, int32_t count);
void js_reserve(js_generator *g, int32_t last); /* all up to this register */
int32_t js_immediate_register(js_generator *g, gc_value value);
bool js_fits_operand(gc_value value);
int32_t js_add_constant(js_generator *g, js_constant constant);
int32_t js_string_operand(js_generator *g, js_atom *atom);

/* finish.c */
void js_finish_code(js_generator *g, js_code *code);

/* generate_function.c */
const js_code *js_generate(js_compilation *c, js_function *program);
void js_generate_closure(js_generator *g, js_function *function, int32_t to);
void js_generate_inlined_fields(js_generator *g);

/* generate_scope.c. Entering makes the scope current, with its environment and its functions. */
void js_allocate_scope(js_generator *g, js_scope *scope);
void js_generate_declarations(js_generator *g, const js_scope *scope);
void js_enter_scope(js_generator *g, js_scope *scope); /* these two also take NULL */
void js_leave_scope(js_generator *g, const js_scope *scope);
void js_declare_outside(js_generator *g);
void js_generate_hoisting(js_generator *g, const js_node *declaration);

/* generate_reference.c: what can be assigned. Its parts are evaluated once, into registers. */
typedef struct {
    const js_node *node;
    int32_t base, key, receiver;
    bool was_read;
} js_reference;

/* `later` has the bits of the names that may be assigned before the reference is used. */
js_reference js_generate_reference(js_generator *g, js_node *node, uint64_t later);
void js_generate_get(js_generator *g, js_reference *reference, int32_t to);
int32_t js_generate_typeof_operand(js_generator *g, js_node *node); /* a name may be missing */
void js_generate_set(js_generator *g, const js_reference *reference, int32_t from);
void js_generate_delete(js_generator *g, js_node *node, int32_t to);
void js_initialise_variable(js_generator *g, const js_variable *variable, int32_t from);
int32_t js_variable_operand(js_generator *g, js_variable *variable);
/* The register of a name that lives in one, or else JS_NO_REGISTER. */
int32_t js_register_of(const js_generator *g, const js_node *node);
int32_t js_assignable_register(const js_generator *g, const js_node *node); /* with no check */

/* generate_expression.c. `to` may be a variable, or a register that is still free, so it is written
 * only as the last step. */
void js_generate_into(js_generator *g, js_node *node, int32_t to);
int32_t js_generate_temporary(js_generator *g, js_node *node);
/* Any register with the value. It stays good while the names in `later` are assigned. */
int32_t js_generate_operand(js_generator *g, js_node *node, uint64_t later);
void js_generate_effect(js_generator *g, js_node *node);
js_opcode js_opcode_of(int token);

/* generate_assignment.c. `to` is JS_NO_REGISTER if the value is not wanted. */
void js_generate_assignment(js_generator *g, js_node *node, int32_t to);
void js_generate_update(js_generator *g, const js_node *node, int32_t to);

/* generate_pattern.c. `source` is what gave the value, if that is known. */
void js_generate_binding(js_generator *g, js_node *target, int32_t value, const js_node *source);
void js_generate_default(js_generator *g, const js_node *node, int32_t value);
void js_generate_lexical(js_generator *g, js_node *target, js_node *value);
/* Declares or assigns the target from the last register that was allocated. */
void js_bind_last_register(js_generator *g, js_node *target, int32_t value);

/* generate_branch.c */
void js_generate_branch(js_generator *g, js_node *node, bool truth, js_label *label);
void js_generate_truth(js_generator *g, js_node *node, int32_t to);
void js_generate_if_same(js_generator *g, int32_t value, js_node *other, bool truth,
                         js_label *label);
/* Jumps if the value decides an &&, || or ??. */
void js_emit_short_circuit(js_generator *g, int op, int32_t value, js_label *label);

/* generate_call.c */
void js_generate_call(js_generator *g, js_node *node, int32_t to);
void js_generate_super_call(js_generator *g, const js_node *node, int32_t to);
void js_generate_chain(js_generator *g, js_node *chain, int32_t to, bool deletes);
void js_generate_optional_link(js_generator *g, const js_node *link, int32_t value);
/* With one argument or none. All from `dead` on is dead once it has begun. */
void js_emit_call(js_generator *g, int32_t to, int32_t function, int32_t receiver, int32_t argument,
                  int32_t dead);

/* generate_literal.c */
void js_generate_array(js_generator *g, js_node *elements, int32_t to);
void js_generate_object(js_generator *g, const js_node *node, int32_t to);
void js_emit_empty_object(js_generator *g, int32_t to);
int32_t js_generate_key(js_generator *g, const js_node *property); /* converted */
void js_generate_property(js_generator *g, int32_t object, const js_node *property, int flags);
void js_generate_template(js_generator *g, const js_node *node, int32_t to);
void js_generate_constant(js_generator *g, const js_node *node, int32_t to);

/* generate_class.c. `key` is a register with the name of an anonymous class, or JS_NO_REGISTER. */
void js_generate_class(js_generator *g, js_class *class, int32_t key, int32_t to);

/* generate_coroutine.c */
void js_emit_await(js_generator *g, int32_t to, int32_t value, int32_t dead);
void js_generate_yield(js_generator *g, const js_node *node, int32_t to);
/* Takes an iterator's result, which it may await first, and jumps on whether that is done. */
void js_emit_if_done(js_generator *g, int32_t result, bool awaits, bool truth, js_label *label);
void js_emit_close(js_generator *g, int32_t iterator, bool awaits, bool checks_result);

/* generate_exit.c */
js_catcher *js_begin_catching(js_generator *g);
void js_end_catching(js_generator *g);
void js_set_catcher(js_generator *g, js_catcher *catcher);
void js_emit_closing_handler(js_generator *g, js_catcher *catcher, const js_exit *exit);
void js_push_exit(js_generator *g, js_exit *exit);
js_label *js_direct_target(const js_generator *g, const js_node *statement);
void js_generate_jump(js_generator *g, const js_node *node);
void js_emit_return(js_generator *g, int32_t value);
void js_generate_try(js_generator *g, const js_node *node);

/* generate_statement.c */
void js_generate_statement(js_generator *g, js_node *node);
void js_generate_statements(js_generator *g, js_node *list);
void js_reset_completion(js_generator *g);

/* generate_loop.c */
void js_generate_loop(js_generator *g, const js_node *node, js_exit *exit);
