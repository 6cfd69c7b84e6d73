/* Finds all of a program's files before it runs, by following each specifier that is written out as
 * a string. The program itself never touches the file system. */
#include "languages/js/imports/graph.h"

#include "languages/js/imports/resolve.h"
#include "languages/js/imports/scan.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    source_set *set;
    uintptr_t stack_floor;
    json_t *manifests;
    GPtrArray *real_paths; /* of each file: whole, and without links */
    GHashTable *numbers;   /* of the files, from 1, by those */
    const char *here;      /* the current folder and a slash, or "" to show whole paths */
    GHashTable *verdicts;  /* of runs_without_node, by path. NULL while it makes a trial */
} graph;

static bool follow_imports(graph *g, size_t index);

static const char *real_path(const graph *g, size_t index) {
    return g_ptr_array_index(g->real_paths, index);
}

static void note_file(graph *g, const char *path) {
    g_ptr_array_add(g->real_paths, (char *)path);
    g_hash_table_insert(g->numbers, (char *)path, GUINT_TO_POINTER(g->real_paths->len));
}

static bool has_suffix(const char *path, const char *suffix) {
    return strrchr(path, '.') && strcasecmp(strrchr(path, '.'), suffix) == 0;
}

/* FORMAT_SCRIPT if only the text can tell. */
static program_format declared_format(js_search *search, const char *path) {
    if (has_suffix(path, ".json"))
        return FORMAT_JSON;
    const char *type =
        has_suffix(path, ".mjs") ? "module"
        : has_suffix(path, ".cjs")
            ? "commonjs"
            : json_string_value(js_manifest_field(search, js_package_scope(search, path), "type"));
    return g_strcmp0(type, "module") == 0     ? FORMAT_MODULE
           : g_strcmp0(type, "commonjs") == 0 ? FORMAT_COMMONJS
                                              : FORMAT_SCRIPT;
}

static bool lacks_certain_import(const program_file *file) {
    for (size_t i = 0; i < file->import_count; i++)
        if (file->imports[i].is_certain && file->imports[i].file == PROGRAM_NO_FILE)
            return true;
    return false;
}

/* Reads a package's build for Node on trial, to see whether each of its files could load. If so,
 * later trials need not follow those files again. */
static bool runs_without_node(const graph *g, js_search *search, const char *path) {
    gpointer verdict;
    if (g_hash_table_lookup_extended(g->verdicts, path, NULL, &verdict))
        return verdict != NULL;
    g_autoptr(GArray) files = g_array_new(false, false, sizeof(program_file));
    g_autoptr(GPtrArray) memory = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) real_paths = g_ptr_array_new();
    g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
    gc_error ignored;
    source_set set = {files, memory, .error = &ignored};
    graph trial = {&set, g->stack_floor, g->manifests, real_paths, numbers, .here = ""};
    bool runs = sources_add(&set, path);
    if (runs) {
        sources_at(&set, 0)->format = declared_format(search, path);
        note_file(&trial, path);
    }
    for (size_t i = 0; runs && i < files->len; i++)
        runs = g_hash_table_lookup(g->verdicts, real_path(&trial, i)) ||
               (follow_imports(&trial, i) && !lacks_certain_import(sources_at(&set, i)));
    for (size_t i = 1; runs && i < files->len; i++)
        g_hash_table_insert(g->verdicts, (char *)sources_format(g->set, "%s", real_path(&trial, i)),
                            GINT_TO_POINTER(true));
    g_hash_table_insert(g->verdicts, (char *)path, GINT_TO_POINTER(runs));
    return runs;
}

/* Gives the file that Node would load, unless that needs Node and the package offers another. */
static const char *choose_build(const graph *g, js_search *search, const char *importer) {
    js_search portable = *search;
    portable.is_portable = true;
    const char *path = js_resolve_specifier(search, importer);
    const char *other =
        *search->specifier == '.' ? path : js_resolve_specifier(&portable, importer);
    other = js_apply_browser_field(&portable, importer, other);
    if (!other || g_strcmp0(path, other) == 0)
        return path;
    if (path && g->verdicts && runs_without_node(g, search, path))
        return path;
    *search = portable;
    /* A trial goes no further here, as this file will have one of its own. */
    return g->verdicts ? other : importer;
}

static bool resolve_import(graph *g, size_t importer, program_import *import, bool is_guess) {
    js_search search = {g->set, g->manifests, import->specifier, .is_require = import->is_require,
                        .is_guess = is_guess};
    const char *path = choose_build(g, &search, real_path(g, importer));
    program_format format = path ? declared_format(&search, path) : FORMAT_SCRIPT;
    import->code = search.code ? search.code : "";
    import->cause = search.code ? search.cause : "";
    import->file = PROGRAM_NO_FILE;
    if (!path || search.code)
        return true;
    if (!g_hash_table_contains(g->numbers, path)) {
        const char *shown = path + (g_str_has_prefix(path, g->here) ? strlen(g->here) : 0);
        if (!sources_add(g->set, g_str_equal(path, JS_EMPTY_MODULE) ? "/dev/null" : shown))
            return false;
        program_file *added = sources_at(g->set, g->real_paths->len);
        added->format = format;
        added->is_optional = true;
        note_file(g, path);
    }
    import->file = GPOINTER_TO_UINT(g_hash_table_lookup(g->numbers, path)) - 1;
    return true;
}

/* As in Node, a file that declares no format is a module if it parses only as one. If it parses as
 * neither, the choice is that of the more useful error. */
static js_scan scan(graph *g, program_file *file) {
    bool is_declared = file->format != FORMAT_SCRIPT;
    if (file->format == FORMAT_JSON || !js_is_worth_scanning(file, is_declared))
        return (js_scan){0};
    js_scan found =
        js_scan_file(g->set, file, is_declared ? file->format : FORMAT_COMMONJS, g->stack_floor);
    if (is_declared || !found.error_line)
        return found;
    js_scan as_module = js_scan_file(g->set, file, FORMAT_MODULE, g->stack_floor);
    if (as_module.error_line && as_module.error_line <= found.error_line &&
        !as_module.has_module_syntax)
        return found;
    file->format = FORMAT_MODULE;
    return as_module;
}

static bool follow_imports(graph *g, size_t index) {
    program_file *file = sources_at(g->set, index);
    if (g_str_has_prefix(file->text, "\uFEFF")) {
        file->text += 3;
        file->length -= 3;
    }
    js_scan found = scan(g, file);
    for (size_t i = 0; i < found.import_count; i++)
        if (!resolve_import(g, index, &found.imports[i], i >= found.first_guess))
            return false;
    file = sources_at(g->set, index);
    file->imports = found.imports;
    file->import_count = found.import_count;
    bool is_alone = g->set->files->len == 1;
    if (file->format == FORMAT_SCRIPT && (!is_alone || (found.uses_commonjs && !found.tests_host)))
        file->format = FORMAT_COMMONJS;
    return true;
}

/* Marks the files that are certain to be asked for, and refuses a program that lacks one. */
static bool check_certain_imports(const graph *g) {
    uint32_t *certain = sources_keep(g->set, g_malloc0_n(g->set->files->len, sizeof *certain));
    for (size_t next = 0, count = 1; next < count; next++) {
        const program_file *file = sources_at(g->set, certain[next]);
        for (size_t i = 0; i < file->import_count; i++) {
            const program_import *import = &file->imports[i];
            if (!import->is_certain)
                continue;
            if (import->file == PROGRAM_NO_FILE) /* a syntax error comes first, from the VM */
                return !js_rest_parses(g->set, file, g->stack_floor) ||
                       gc_refuse(g->set->error, "%s:%u: %s", file->path, import->line,
                                 import->cause);
            if (sources_at(g->set, import->file)->is_optional)
                certain[count++] = import->file;
            sources_at(g->set, import->file)->is_optional = false;
        }
    }
    return true;
}

/* The length of the longest folder that holds both, without its last slash. */
static size_t shared_folder(const char *path, const char *other) {
    size_t length = 0;
    for (size_t i = 0; path[i] && path[i] == other[i]; i++)
        length = path[i] == '/' ? i : length;
    return length;
}

/* A name starts at the folder that holds all of the program's own files. That of a package from
 * elsewhere starts at its node_modules. */
static void name_files(const graph *g) {
    const char *first = real_path(g, 0);
    size_t root = SIZE_MAX;
    for (size_t i = 0; i < g->real_paths->len; i++) {
        size_t shared = shared_folder(first, real_path(g, i));
        if (!strstr(real_path(g, i) + shared, "/node_modules/"))
            root = MIN(root, shared);
    }
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < g->real_paths->len; i++) {
        const char *path = real_path(g, i);
        size_t shared = shared_folder(first, path);
        const char *name = shared >= root ? path + root : strstr(path + shared, "/node_modules/");
        while (g_hash_table_contains(taken, name))
            name = sources_format(g->set, "/..%s", name);
        g_hash_table_add(taken, (char *)name);
        sources_at(g->set, i)->name = name;
    }
}

static bool find_files(graph *g) {
    program_file *first = sources_at(g->set, 0);
    const char *path = sources_keep(g->set, realpath(first->path, NULL));
    if (!path)
        return gc_refuse(g->set->error, "cannot read %s: %s", first->path, strerror(errno));
    const char *here = sources_keep(g->set, realpath(".", NULL));
    g->here = here && *first->path != '/' ? sources_format(g->set, "%s/", here) : "";
    js_search search = {g->set, g->manifests, .specifier = ""};
    first->format = declared_format(&search, path);
    if (search.code)
        return gc_refuse(g->set->error, "%s: %s", first->path, search.cause);
    note_file(g, path);
    for (size_t i = 0; i < g->set->files->len; i++)
        if (!follow_imports(g, i))
            return false;
    name_files(g);
    return check_certain_imports(g);
}

bool js_find_imports(source_set *set, size_t stack_bytes) {
    g_autoptr(GPtrArray) real_paths = g_ptr_array_new();
    g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) verdicts = g_hash_table_new(g_str_hash, g_str_equal);
    uintptr_t stack_floor = (uintptr_t)__builtin_frame_address(0) - stack_bytes;
    graph g = {set, stack_floor, json_object(), real_paths, numbers, "", verdicts};
    bool found = find_files(&g);
    json_decref(g.manifests);
    return found;
}
