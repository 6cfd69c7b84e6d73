/* Shows any value as text, in the words and the layout of Node's util.inspect, without colours.
 *
 * An object's text is made of its parts' texts, which lie side by side on the stack until they are
 * laid out. Every text is a flat string, and each pointer to a value here is a root.
 */
#pragma once

#include "languages/js/library/library.h"

typedef struct {
    js_vm *vm;

    /* Options. The numbers may be infinite. */
    double depth, max_items, max_chars, line_width;
    double compact; /* how many innermost levels may share a line */
    bool shows_hidden, shows_proxies, calls_custom, sorts;

    const js_visit *visiting;
    gc_value *circular; /* an array of the objects that contain themselves, or JS_ABSENT */
    size_t indentation;
    int level, last_level; /* the second is that of the object most lately opened */
} js_inspector;

/* What an object shows besides its parts. It lies on the stack. */
typedef struct {
    gc_value object;
    gc_value class_name; /* null if no prototype names one */
    gc_value tag;        /* its Symbol.toStringTag, or empty */
    gc_value heading;    /* of a function, a date or the like, or empty */
    gc_value opening;    /* up to its bracket or brace */
} js_outline;

/* inspect.c. The first holds one value, and has the default options. */
js_inspector js_new_inspector(js_vm *vm);
gc_value js_inspect(js_inspector *in, gc_value value);
gc_value js_inspect_indented(js_inspector *in, gc_value value);

/* inspect_options.c */
void js_read_options(js_inspector *in, const gc_value *given);
/* What the object's own method for this gives, or JS_ABSENT. `receiver` may be a proxy for it. */
gc_value js_call_custom(js_inspector *in, const gc_value *object, const gc_value *receiver);
js_native js_inspect_with_options;

/* inspect_names.c */
gc_value js_class_name_of(js_inspector *in, const gc_value *object);
/* Such as "Map(2) [Tag]". `fallback` serves for a null prototype. `size` may be SIZE_MAX for none.
 */
gc_value js_title(js_vm *vm, const js_outline *outline, const char *fallback, size_t size);
gc_value js_function_heading(js_vm *vm, const js_outline *outline);
gc_value js_error_heading(js_inspector *in, const js_outline *outline);
gc_value js_wrapper_heading(js_inspector *in, const js_outline *outline);
/* True if it is the prototype of a built-in class. */
bool js_is_built_in_prototype(js_vm *vm, const gc_value *object);

/* inspect_parts.c. Each holds the texts that it makes. */
void js_hold_contents(js_inspector *in, const gc_value *object);
void js_hold_property(js_inspector *in, const gc_value *object, const gc_value *key);
void js_hold_inherited(js_inspector *in, const gc_value *object);

/* inspect_layout.c: joins and releases the texts from `parts` on. */
gc_value js_lay_out(js_inspector *in, const js_outline *outline, gc_value *parts);
gc_value js_lay_out_list(js_inspector *in, const char *opening, gc_value *parts);

/* inspect_text.c */

/* %v takes a pointer to a string, and %s a C string. These take a size_t: %z prints it, %p prints
 * an s unless it is 1, and %_ prints that many spaces. */
gc_value js_sprint(js_vm *vm, const char *format, ...);
void js_append_format(js_vm *vm, gc_value *builder, const char *format, ...);
gc_value js_indent_lines(js_vm *vm, gc_value text, size_t spaces); /* all but the first */
gc_value js_quote(js_vm *vm, gc_value flat);
gc_value js_escape(js_vm *vm, gc_value flat, char quote);
gc_value js_show_string(js_inspector *in, gc_value string);
size_t js_display_width(js_text text);
bool js_has_newline(const js_vm *vm, gc_value flat);

GC_INLINE bool js_string_is(const js_vm *vm, gc_value flat_or_null, const char *ascii) {
    return js_is_string(flat_or_null) && js_text_is(js_text_of(vm, flat_or_null), ascii);
}

/* format.c: turns console.log's arguments into strings, in place, and gives how many of the first
 * it has used up. The rest are to be joined by spaces. */
size_t js_format_arguments(js_vm *vm, gc_value *arguments, size_t count);
