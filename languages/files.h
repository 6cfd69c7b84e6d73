/* A program's files, and how their imports lead to each other. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PROGRAM_NO_FILE UINT32_MAX

typedef enum {
    FORMAT_SCRIPT, /* and any file of a language that has no modules */
    FORMAT_MODULE,
    FORMAT_COMMONJS,
    FORMAT_JSON
} program_format;

/* What a specifier in a file's text stands for. */
typedef struct {
    const char *specifier;
    uint32_t line;
    bool is_require;
    bool is_certain;          /* to be reached, if its own file runs */
    uint32_t file;            /* among the program's, or PROGRAM_NO_FILE */
    const char *code, *cause; /* of the error that reaching it then throws; otherwise "" */
} program_import;

typedef struct {
    const char *path; /* for messages */
    const char *name; /* what the program sees, wherever its folder lies, such as /lib/a.js */
    const char *text; /* the file's bytes, with a NUL after them */
    size_t length;
    program_format format;
    bool is_optional; /* the program may never ask for it, so a fault in it waits until then */
    const program_import *imports;
    size_t import_count;
} program_file;

/* One block, which also holds all that the files point to. */
typedef struct program_sources {
    size_t bytes;
    uintptr_t address; /* where the block lay when those pointers were made */
    size_t file_count;
    program_file files[];
} program_sources;
