#include "languages/js/compiler/generator.h"
#include "languages/js/compiler/parser.h"

static js_unit *compile(js_compilation *c) {
    if (setjmp(c->failed))
        return NULL;
    if (c->source->text.length > JS_MAX_SOURCE)
        js_reject(c, JS_PAST_LIMIT, 1, "the source is over the limit of 67,108,864 characters");
    c->unit = js_allocate_kept(c, sizeof *c->unit);
    c->unit->code = js_generate(c, js_parse(c));
    c->unit->strings = js_keep(c, c->strings.items, c->strings.count * sizeof(js_text));
    c->unit->string_count = (uint32_t)c->strings.count;
    c->unit->memory = c->kept;
    return c->unit;
}

js_unit *js_compile(const js_source *source, js_compile_error *error) {
    js_compilation c = {.source = source, .error = error};
    js_unit *unit = compile(&c);
    js_free_arena(c.scratch);
    if (!unit)
        js_free_arena(c.kept);
    return unit;
}

void js_free_unit(js_unit *unit) {
    js_free_arena(unit->memory);
}
