/* What a file's text says of its imports and its format. */
#pragma once

#include "languages/sources.h"

typedef struct {
    uint32_t error_line; /* 0 if it parses */
    bool has_module_syntax;
    bool uses_commonjs;      /* require, module.exports or exports.name */
    bool tests_host;         /* by `typeof module` or the like, so it also runs without them */
    program_import *imports; /* each once, and not yet resolved */
    size_t import_count;
    size_t first_guess; /* from here on, they are strings that a computed specifier may be */
} js_scan;

/* `format` is FORMAT_MODULE or FORMAT_COMMONJS. */
js_scan js_scan_file(source_set *set, const program_file *file, program_format format,
                     uintptr_t stack_floor);

/* That scan may have stopped after a module's last import. This checks all of it. */
bool js_rest_parses(source_set *set, const program_file *file, uintptr_t stack_floor);

/* False if a scan could find nothing, which is much quicker to tell. */
bool js_is_worth_scanning(const program_file *file, bool knows_format);
