/* Each file is parsed, has its names resolved, and is turned into bytecode. Then its tree is freed.
 */
#include "languages/js/compiler/generator.h"
#include "languages/js/compiler/parser.h"
#include "languages/js/compiler/scopes.h"

static js_function *parse_file(js_compilation *c, js_module *module) {
    if (c->source->text.length > JS_MAX_SOURCE)
        js_reject(c, JS_PAST_LIMIT, 0, "the source is over the limit of 67,108,864 characters");
    c->scratch = &c->tree;
    js_find_lines(c);
    js_function *program = js_parse(c, module);
    js_resolve(c, program, module);
    return program;
}

static void compile_files(js_compilation *c, size_t count) {
    js_unit *unit = c->unit = js_allocate_kept(c, sizeof *unit);
    js_file *files = js_allocate_kept(c, count * sizeof *files);
    for (; c->file < count; c->file++, c->source++) {
        js_module module = {0};
        js_function *program = parse_file(c, &module);
        js_describe_module(c, &module, &files[c->file]);
        files[c->file].awaits = program->awaits;
        files[c->file].code = js_generate(c, program);
        js_free_arena(&c->tree);
    }
    unit->files = files;
    unit->file_count = (uint32_t)count;
    unit->strings = js_keep(c, c->strings.items, c->strings.count * sizeof(js_text));
    unit->string_count = (uint32_t)c->strings.count;
    unit->memory = c->kept;
    unit->bytes = js_arena_bytes(c->kept);
    c->kept = NULL;
}

static bool attempt(js_compilation *c, size_t count, bool only_checks) {
    if (setjmp(c->failed))
        return false;
    if (only_checks)
        parse_file(c, &(js_module){0});
    else
        compile_files(c, count);
    return true;
}

static bool run(js_compilation *c, size_t count, bool only_checks) {
    bool succeeded = attempt(c, count, only_checks);
    js_free_arena(&c->work);
    js_free_arena(&c->tree);
    js_free_arena(&c->atoms);
    js_free_arena(&c->kept);
    return succeeded;
}

js_unit *js_compile(const js_source *sources, size_t count, uintptr_t stack_floor,
                    js_compile_error *error) {
    js_compilation c = {.source = sources, .stack_floor = stack_floor, .error = error};
    return run(&c, count, false) ? c.unit : NULL;
}

bool js_check_syntax(const js_source *source, uintptr_t stack_floor, js_compile_error *error) {
    js_compilation c = {.source = source, .stack_floor = stack_floor, .error = error};
    return run(&c, 1, true);
}

void js_free_unit(js_unit *unit) {
    js_free_arena(&unit->memory);
}
