/* Reading a program's files into one block, which other processes can map. */
#include "languages/sources.h"

#include "languages/languages.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

void *sources_keep(source_set *set, void *memory) {
    g_ptr_array_add(set->memory, memory);
    return memory;
}

char *sources_format(source_set *set, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return sources_keep(set, text);
}

static bool read_text(source_set *set, FILE *stream, program_file *file) {
    struct stat status;
    if (!stream || fstat(fileno(stream), &status) != 0)
        return gc_refuse(set->error, "cannot read %s: %s", file->path, strerror(errno));
    size_t size = (size_t)status.st_size;
    if (size > MAX_SOURCE_BYTES - set->bytes)
        return gc_refuse(set->error, "%s is too large: a program has at most %d MiB of source%s",
                         file->path, MAX_SOURCE_BYTES >> 20, set->bytes ? " in all its files" : "");
    char *text = sources_keep(set, g_malloc0(size + 1));
    file->text = text;
    set->bytes += file->length = fread(text, 1, size, stream);
    return !ferror(stream) ||
           gc_refuse(set->error, "cannot read %s: %s", file->path, strerror(errno));
}

bool sources_add(source_set *set, const char *path) {
    if (set->files->len == MAX_SOURCE_FILES)
        return gc_refuse(set->error, "%s imports too much: a program has at most %d files",
                         sources_at(set, 0)->path, MAX_SOURCE_FILES);
    program_file file = {.path = path, .name = ""};
    FILE *stream = fopen(path, "re");
    bool is_read = read_text(set, stream, &file);
    if (stream)
        fclose(stream);
    if (is_read)
        g_array_append_val(set->files, file);
    return is_read;
}

/* The block is made as if it lay at address 0, so a pointer in it is an offset. */
static const void *append(GString *block, const void *bytes, size_t length) {
    while (block->len % sizeof(void *))
        g_string_append_c(block, '\0');
    uintptr_t offset = block->len;
    g_string_append_len(block, bytes, (gssize)length);
    return (const void *)offset;
}

static const char *append_string(GString *block, const char *string) {
    return append(block, string, strlen(string) + 1);
}

static void append_file(source_set *set, GString *block, program_file *file) {
    program_import *imports = sources_keep(set, g_new(program_import, file->import_count));
    for (size_t i = 0; i < file->import_count; i++) {
        imports[i] = file->imports[i];
        imports[i].specifier = append_string(block, imports[i].specifier);
        imports[i].code = append_string(block, imports[i].code);
        imports[i].cause = append_string(block, imports[i].cause);
    }
    file->imports = append(block, imports, file->import_count * sizeof *imports);
    file->name = append_string(block, file->name);
    file->text = append(block, file->text, file->length + 1);
}

/* The paths come last, so that where the rest lies does not depend on them. */
static program_sources *pack(source_set *set) {
    size_t count = set->files->len;
    GString *block = g_string_new(NULL);
    g_string_set_size(block, sizeof(program_sources) + count * sizeof(program_file));
    for (size_t i = 0; i < count; i++)
        append_file(set, block, sources_at(set, i));
    for (size_t i = 0; i < count; i++)
        sources_at(set, i)->path = append_string(block, sources_at(set, i)->path);
    program_sources header = {.bytes = block->len, .file_count = count};
    program_sources *sources = (void *)g_string_free(block, false);
    *sources = header;
    memcpy(sources->files, set->files->data, count * sizeof(program_file));
    relocate_program(sources);
    return sources;
}

static void *moved(const void *pointer, uintptr_t distance) {
    return (void *)((uintptr_t)pointer + distance);
}

void relocate_program(program_sources *sources) {
    uintptr_t distance = (uintptr_t)sources - sources->address;
    sources->address = (uintptr_t)sources;
    for (program_file *file = sources->files; file < sources->files + sources->file_count; file++) {
        file->path = moved(file->path, distance);
        file->name = moved(file->name, distance);
        file->text = moved(file->text, distance);
        program_import *imports = moved(file->imports, distance);
        file->imports = imports;
        for (size_t i = 0; i < file->import_count; i++) {
            imports[i].specifier = moved(imports[i].specifier, distance);
            imports[i].code = moved(imports[i].code, distance);
            imports[i].cause = moved(imports[i].cause, distance);
        }
    }
}

program_sources *sources_read(const char *path, import_finder *find, size_t stack_bytes,
                              gc_error *error) {
    g_autoptr(GArray) files = g_array_new(false, false, sizeof(program_file));
    g_autoptr(GPtrArray) memory = g_ptr_array_new_with_free_func(g_free);
    source_set set = {files, memory, .error = error};
    if (sources_add(&set, path) && (!find || find(&set, stack_bytes)))
        return pack(&set);
    make_printable(error->message);
    return NULL;
}
