/* `print` and `console`: the only ways out. Standard error is no part of a program's result. */
#include "languages/js/host/host.h"
#include "languages/js/host/inspect.h"
#include "languages/js/library/buffers.h"
#include "languages/program.h"

typedef enum {
    OUTPUT,
    ERRORS
} stream;

enum {
    GROUP_INDENTATION = 2
};

static void write_bytes(js_vm *vm, stream to, const void *bytes, size_t length) {
    if (to == OUTPUT) {
        program_print(vm->program, bytes, length);
    } else if (vm->program->output) {
        fflush(vm->program->output);
        fwrite(bytes, 1, length, stderr);
    }
}

static JS_OWN_FRAME void write_text(js_vm *vm, stream to, js_text text) {
    char bytes[1024];
    while (text.length)
        write_bytes(vm, to, bytes, js_to_utf8(&text, bytes, sizeof bytes));
}

static void write_line(js_vm *vm, stream to, gc_value *words, size_t count, size_t indentation) {
    for (size_t i = 0; i < count; i++)
        words[i] = js_indent_lines(vm, words[i], indentation);
    for (size_t i = 0; i < indentation; i++)
        write_bytes(vm, to, " ", 1);
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            write_bytes(vm, to, " ", 1);
        write_text(vm, to, js_text_of(vm, words[i]));
    }
    write_bytes(vm, to, "\n", 1);
}

gc_value js_print(js_vm *vm, js_call_site call) {
    for (size_t i = 0; i < call.count; i++)
        ARG(i) = js_to_flat(vm, ARG(i));
    write_line(vm, OUTPUT, call.args, call.count, 0);
    return JS_UNDEFINED;
}

static size_t indentation(const js_vm *vm) {
    gc_value spaces = js_host_slot(vm, HOST_INDENTATION);
    return spaces == JS_ABSENT ? 0 : js_count_value(spaces);
}

static void log_values(js_vm *vm, stream to, gc_value *values, size_t count) {
    size_t used = js_format_arguments(vm, values, count);
    write_line(vm, to, values + used, count - used, indentation(vm));
}

static gc_value log_arguments(js_vm *vm, js_call_site call) {
    log_values(vm, (stream)call.variant, call.args, call.count);
    return JS_UNDEFINED;
}

static gc_value dir(js_vm *vm, js_call_site call) {
    js_inspector in = js_new_inspector(vm);
    in.calls_custom = false;
    js_read_options(&in, &ARG(1));
    ARG(0) = js_inspect(&in, ARG(0));
    log_values(vm, OUTPUT, call.args, 1);
    return JS_UNDEFINED;
}

static gc_value group(js_vm *vm, js_call_site call) {
    if (call.count > 0)
        log_values(vm, OUTPUT, call.args, call.count);
    js_set_host_slot(vm, HOST_INDENTATION, js_count(indentation(vm) + GROUP_INDENTATION));
    return JS_UNDEFINED;
}

static gc_value end_group(js_vm *vm, js_call_site call) {
    (void)call;
    if (indentation(vm) > 0)
        js_set_host_slot(vm, HOST_INDENTATION, js_count(indentation(vm) - GROUP_INDENTATION));
    return JS_UNDEFINED;
}

static gc_value do_nothing(js_vm *vm, js_call_site call) {
    (void)vm, (void)call;
    return JS_UNDEFINED;
}

static gc_value call_script(js_vm *vm, js_call_site call) {
    const char *name = js_builtin_of(JS_CALLEE_OF(call))->name;
    JS_CALLEE_OF(call) = js_script_export(vm, SCRIPT_console_extras, name);
    return js_leave(vm, call.args + call.count, JS_PENDING);
}

gc_value js_make_console(js_vm *vm) {
    static const js_builtin methods[] = {METHOD("log", log_arguments, 0, OUTPUT),
                                         METHOD("info", log_arguments, 0, OUTPUT),
                                         METHOD("debug", log_arguments, 0, OUTPUT),
                                         METHOD("dirxml", log_arguments, 0, OUTPUT),
                                         METHOD("warn", log_arguments, 0, ERRORS),
                                         METHOD("error", log_arguments, 0, ERRORS),
                                         METHOD("dir", dir, 0),
                                         METHOD("group", group, 0),
                                         METHOD("groupCollapsed", group, 0),
                                         METHOD("groupEnd", end_group, 0),
                                         METHOD("clear", do_nothing, 0), /* as for any pipe */
                                         METHOD("assert", call_script, 0),
                                         METHOD("trace", call_script, 0),
                                         METHOD("table", call_script, 0),
                                         METHOD("count", call_script, 0),
                                         METHOD("countReset", call_script, 0),
                                         METHOD("time", call_script, 0),
                                         METHOD("timeLog", call_script, 0),
                                         METHOD("timeEnd", call_script, 0),
                                         END_OF_LIST};
    gc_value *console = js_hold(vm, js_object_with(vm, methods));
    js_add_value(vm, console, "[Symbol.toStringTag]", js_key(vm, "console"), JS_CONFIGURABLE);
    return js_leave(vm, console, *console);
}

static gc_value write_chunk(js_vm *vm, js_call_site call) {
    stream to = (stream)call.variant;
    if (js_is_string(ARG(0)))
        write_text(vm, to, js_text_of(vm, js_flatten(vm, ARG(0))));
    else if (js_is_view(ARG(0)))
        write_bytes(vm, to, js_view_bytes(vm, ARG(0)), js_view_byte_length(ARG(0)));
    else
        js_refuse_argument(vm, "chunk",
                           "of type string or an instance of Buffer, TypedArray, or DataView",
                           ARG(0));
    return JS_UNDEFINED;
}

static gc_value display_width(js_vm *vm, js_call_site call) {
    return js_count(js_display_width(js_text_of(vm, js_to_flat(vm, ARG(0)))));
}

const js_builtin js_console_helpers[] = {METHOD("log", log_arguments, 0, OUTPUT),
                                         METHOD("warn", log_arguments, 0, ERRORS),
                                         METHOD("writeOutput", write_chunk, 1, OUTPUT),
                                         METHOD("writeErrors", write_chunk, 1, ERRORS),
                                         METHOD("inspect", js_inspect_with_options, 2),
                                         METHOD("displayWidth", display_width, 1),
                                         END_OF_LIST};
