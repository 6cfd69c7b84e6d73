/* The Lisp as gclab runs it: the whole file is read, off the clock, and then evaluated. */
#include "languages/program.h"
#include "lisp.h"

static void write_output(lisp *vm, const char *bytes, size_t length) {
    program_print(vm->host, bytes, length);
}

static void report_error(lisp *vm, const char *cause) {
    program *p = vm->host;
    program_fail(p, p->started ? PROGRAM_UNCAUGHT : PROGRAM_SYNTAX_ERROR, 0, lisp_line(vm), cause);
}

static void release(void *resource) {
    lisp *vm = resource;
    ((program *)vm->host)->run->runtime_bytes = vm->stack_capacity * sizeof(gc_value);
    lisp_close(vm);
    fclose(vm->source);
}

/* Appends each expression to the list whose last pair is `last`. */
static void read_all(lisp *vm, gc_value last) {
    gc_push(vm->heap, &last);
    while (lisp_read(vm)) {
        gc_value pair = gc_cons(vm->heap, vm->expression, GC_NIL);
        gc_set_cdr(vm->heap, last, pair);
        last = pair;
    }
    gc_pop(vm->heap, &last);
}

void PROGRAM_RUNNER(lisp)(program *p) {
    lisp vm = {.heap = p->run->heap,
               .source = fmemopen((void *)p->files->text, p->files->length, "r"),
               .write = write_output,
               .fail = report_error,
               .host = p};
    if (!vm.source)
        gc_run_fail(p->run, GC_RUN_OUT_OF_MEMORY, "the system refused memory for the reader");
    p->run->cleanup = release;
    p->run->resource = &vm;
    lisp_open(&vm);

    gc_value pending = gc_cons(vm.heap, GC_NIL, GC_NIL);
    gc_push(vm.heap, &pending);
    read_all(&vm, pending);
    program_start(p);
    while ((pending = cdr_of(&vm, pending)) != GC_NIL) {
        vm.form = GC_NIL;
        vm.expression = car_of(&vm, pending);
        lisp_eval(&vm);
    }
    program_done(p);
}
