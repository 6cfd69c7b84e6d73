/* CommonJS as Node has it: require, its cache, JSON files, and what an ES module sees of them. */
#include "languages/js/library/json.h"
#include "languages/js/runtime/modules_records.h"

#include <stdlib.h>

/* What is held while a file is loaded. The first five are the arguments of its code. */
enum {
    LOAD_EXPORTS,
    LOAD_REQUIRE,
    LOAD_MODULE,
    LOAD_FILENAME,
    LOAD_DIRNAME,
    LOAD_NUMBER,
    LOAD_PARENT,
    LOAD_VALUES
};

static gc_value require_cache(js_vm *vm) {
    if (js_slot(vm, vm->roots.modules, PROGRAM_REQUIRE_CACHE) == JS_ABSENT) {
        gc_value cache = js_new_object(vm, TYPE_OBJECT, JS_NULL);
        js_set_slot(vm, vm->roots.modules, PROGRAM_REQUIRE_CACHE, cache);
    }
    return js_slot(vm, vm->roots.modules, PROGRAM_REQUIRE_CACHE);
}

/* `require` and require.resolve have captured a pair of their `module` and its file's number. */
static js_module *find_required(js_vm *vm, js_call_site call) {
    if (!js_is_string(ARG(0)))
        js_throw_type_error(vm, "The \"id\" argument must be of type string. Received %s",
                            js_describe(vm, ARG(0)));
    return js_find_module(vm, js_module_at(vm, js_count_value(gc_cdr(CAPTURED))), ARG(0), true);
}

static gc_value require(js_vm *vm, js_call_site call) {
    js_module *module = find_required(vm, call);
    return js_require(vm, module, gc_load_car(vm->heap, CAPTURED));
}

static gc_value resolve(js_vm *vm, js_call_site call) {
    return js_string_from_utf8(vm, find_required(vm, call)->file->name);
}

static void make_require(js_vm *vm, gc_value *load) {
    static const js_builtin requirer = {"require", require, .length = 1};
    static const js_builtin resolver = {"resolve", resolve, .length = 2};
    gc_value *function = &load[LOAD_REQUIRE];
    *function =
        js_new_native(vm, &requirer, gc_cons(vm->heap, load[LOAD_MODULE], load[LOAD_NUMBER]));
    js_add_value(vm, function, "resolve",
                 js_new_native(vm, &resolver, js_slot(vm, *function, NATIVE_DATA)), JS_PLAIN);
    gc_value first = js_slot(vm, vm->roots.modules, PROGRAM_MAIN);
    js_add_value(vm, function, "main", first == JS_ABSENT ? JS_UNDEFINED : first, JS_PLAIN);
    js_add_value(vm, function, "cache", require_cache(vm), JS_PLAIN);
    js_add_value(vm, &load[LOAD_MODULE], "require", *function, JS_HIDDEN);
}

static void make_module_object(js_vm *vm, const js_module *module, gc_value *load) {
    gc_value *object = &load[LOAD_MODULE];
    *object = js_new_plain_object(vm);
    load[LOAD_EXPORTS] = js_new_plain_object(vm);
    load[LOAD_DIRNAME] = js_folder_name(vm, module);
    bool is_main = load[LOAD_PARENT] == JS_NULL;
    if (is_main)
        js_set_slot(vm, vm->roots.modules, PROGRAM_MAIN, *object);
    js_add_value(vm, object, "id", is_main ? js_character(vm, '.') : load[LOAD_FILENAME], JS_PLAIN);
    js_add_value(vm, object, "path", load[LOAD_DIRNAME], JS_PLAIN);
    js_add_value(vm, object, "exports", load[LOAD_EXPORTS], JS_PLAIN);
    js_add_value(vm, object, "filename", load[LOAD_FILENAME], JS_PLAIN);
    js_add_value(vm, object, "loaded", JS_FALSE, JS_PLAIN);
    js_add_value(vm, object, "parent", load[LOAD_PARENT], JS_HIDDEN);
}

static gc_value require_es_module(js_vm *vm, js_module *module) {
    js_link_module(vm, module);
    js_list_imported(vm, module, MODULE_EVALUATED);
    for (const js_module *each = module; each; each = each->next_in_walk) {
        if (each->status == MODULE_EVALUATING)
            js_throw_unloadable(vm, "ERR_REQUIRE_CYCLE_MODULE",
                                "Cannot require() an ES Module in a cycle");
        if (each->compiled->awaits)
            js_throw_unloadable(
                vm, "ERR_REQUIRE_ASYNC_MODULE",
                "require() cannot be used on an ESM graph with top-level await. Use "
                "import() instead.");
    }
    js_evaluate_module(vm, module);
    return js_required_namespace(vm, module);
}

static gc_value read_json_file(js_vm *vm, js_module *module) {
    gc_value *text = js_hold(vm, js_string_from_text(vm, vm->sources[module->number]));
    return js_read_json(vm, text, &module->json_fault);
}

static gc_value place_of_json_fault(const js_vm *vm, const js_module *module) {
    uint32_t line = 1;
    for (size_t i = 0; i < module->json_fault; i++)
        line += vm->sources[module->number].chars[i] == '\n';
    return js_place(module->number, line);
}

static gc_value run_file(js_vm *vm, gc_value *load) {
    js_module *module = js_module_at(vm, js_count_value(load[LOAD_NUMBER]));
    if (module->file->format == FORMAT_COMMONJS) {
        js_check_parsed(vm, module);
        make_require(vm, load);
        gc_value closure = js_module_closure(vm, module);
        js_call(vm, closure, load[LOAD_EXPORTS], LOAD_NUMBER, load);
    } else {
        gc_value exports =
            js_is_es_module(module) ? require_es_module(vm, module) : read_json_file(vm, module);
        js_put(vm, load[LOAD_MODULE], JS_NAME(vm, exports), exports, false);
    }
    gc_value key = js_key(vm, "loaded");
    js_put(vm, load[LOAD_MODULE], key, JS_TRUE, false);
    return JS_UNDEFINED;
}

/* It is in the cache while it runs, which ends a cycle, and is taken out if it fails. */
static void load_file(js_vm *vm, const js_module *module, gc_value *load) {
    make_module_object(vm, module, load);
    gc_value cache = require_cache(vm);
    js_put(vm, cache, load[LOAD_FILENAME], load[LOAD_MODULE], false);
    if (js_try(vm, run_file, load) != JS_ABSENT)
        return;
    gc_value *exception = js_hold(vm, js_caught(vm));
    gc_value place =
        module->file->format == FORMAT_JSON ? place_of_json_fault(vm, module) : vm->thrown_at;
    js_delete(vm, require_cache(vm), load[LOAD_FILENAME], false);
    js_throw_at(vm, *exception, place);
}

gc_value js_require(js_vm *vm, js_module *module, gc_value parent) {
    gc_value *load = js_top(vm);
    for (size_t i = 0; i < LOAD_VALUES; i++)
        js_hold(vm, JS_UNDEFINED);
    load[LOAD_PARENT] = parent;
    load[LOAD_NUMBER] = js_count(module->number);
    load[LOAD_FILENAME] = js_to_key(vm, js_string_from_utf8(vm, module->file->name));
    gc_value cache = require_cache(vm);
    load[LOAD_MODULE] = js_get(vm, cache, load[LOAD_FILENAME]);
    if (load[LOAD_MODULE] == JS_UNDEFINED)
        load_file(vm, module, load);
    return js_leave(vm, load, js_get(vm, load[LOAD_MODULE], JS_NAME(vm, exports)));
}

static gc_value read_export(js_vm *vm, gc_value *object_and_key) {
    return js_get(vm, object_and_key[0], object_and_key[1]);
}

/* Holds a name and a value for each property that can be imported. One that throws is undefined. */
static void hold_named_exports(js_vm *vm, gc_value *exports_key_and_keys) {
    gc_value *exports = exports_key_and_keys, *key = exports + 1, *keys = exports + 2;
    *keys = js_own_keys(vm, *exports, JS_STRING_KEYS);
    for (size_t i = 0; i < js_array_length(vm, *keys); i++) {
        js_check_stack(vm, 2);
        *key = js_element(vm, *keys, i);
        gc_value *name = js_hold(vm, js_key_value(vm, *key));
        if (js_text_is(js_text_of(vm, *name), "default") ||
            !(js_text_is(js_text_of(vm, *name), "__esModule") ||
              js_is_enumerable(vm, *exports, *key))) {
            js_release(vm, name);
        } else if (*js_hold(vm, js_try(vm, read_export, exports)) == JS_ABSENT) {
            js_caught(vm);
            name[1] = JS_UNDEFINED;
        }
    }
}

/* The names are flat, so nothing is allocated. */
static int by_name(const void *a, const void *b, void *vm) {
    return js_compare_strings(vm, *(const gc_value *)a, *(const gc_value *)b);
}

void js_evaluate_synthetic(js_vm *vm, js_module *module) {
    gc_value *exports = js_hold(vm, js_require(vm, module, JS_UNDEFINED));
    js_hold(vm, JS_ABSENT);
    gc_value *names = js_hold(vm, JS_ABSENT), *pairs = js_hold(vm, JS_NAME(vm, default));
    js_hold(vm, *exports);
    if (module->file->format != FORMAT_JSON && js_is_object(*exports))
        hold_named_exports(vm, exports);
    size_t count = (size_t)(js_top(vm) - pairs) / 2;
    qsort_r(pairs + 2, count - 1, 2 * sizeof *pairs, by_name, vm);
    *names = js_new_vector(vm, TYPE_VECTOR, count);
    gc_value environment = js_new_vector(vm, TYPE_VECTOR, ENVIRONMENT_VARIABLES + count);
    js_set_slot(vm, environment, SYNTHETIC_NAMES, *names);
    for (size_t i = 0; i < count; i++) {
        js_set_slot(vm, *names, i, pairs[2 * i]);
        js_set_slot(vm, environment, ENVIRONMENT_VARIABLES + i, pairs[2 * i + 1]);
    }
    js_set_module_value(vm, module, MODULE_ENVIRONMENT, environment);
    js_release(vm, exports);
}
