/* The program's files: scripts, ES modules (16.2) and CommonJS. */
#pragma once

#include "languages/js/runtime/vm.h"

/* These two are off the clock, and end the run if they fail. The first needs no realm, and sets
 * vm->unit and vm->sources. */
void js_compile_program(js_vm *vm);
void js_link_program(js_vm *vm);
/* Runs the entry as far as it goes without waiting, and may throw. */
void js_start_program(js_vm *vm);
/* After the event loop: ends the run if the entry is still waiting. */
void js_end_program(js_vm *vm);
void js_free_program(js_vm *vm);

/* As a stack shows it. */
const char *js_file_name(const js_vm *vm, uint32_t file);
_Noreturn void js_fail_at(js_vm *vm, gc_value place, const char *cause);

/* For the innermost frame that is in a file. The first gives a promise. */
gc_value js_import_dynamically(js_vm *vm, gc_value specifier);
gc_value js_import_meta(js_vm *vm);
