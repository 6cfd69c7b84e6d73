#include "languages/js/imports/resolve.h"

#include <stdlib.h>
#include <string.h>

static const char NODE_MODULES[] =
    " assert async_hooks buffer child_process cluster console constants crypto dgram"
    " diagnostics_channel dns domain events fs http http2 https inspector module net os path"
    " perf_hooks process punycode querystring readline repl stream string_decoder sys timers tls"
    " trace_events tty url util v8 vm wasi worker_threads zlib ";

static const char *not_found(js_search *search, const char *explanation) {
    return js_search_fails(search, search->is_require ? "MODULE_NOT_FOUND" : "ERR_MODULE_NOT_FOUND",
                           "Cannot find module '%s'%s", search->specifier, explanation);
}

static const char *not_in_gclab(js_search *search) {
    return not_found(search, ": it is built into Node, and gclab has none of those");
}

static const char *if_file(const char *path) {
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? path : NULL;
}

static const char *with_suffix(js_search *search, const char *path) {
    static const char *const suffixes[] = {".js", ".json", ".node"};
    const char *found = NULL;
    for (size_t i = 0; !found && i < G_N_ELEMENTS(suffixes); i++)
        found = if_file(sources_format(search->set, "%s%s", path, suffixes[i]));
    return found;
}

static const char *as_file(js_search *search, const char *path) {
    return if_file(path) ? path : with_suffix(search, path);
}

static const char *as_folder(js_search *search, const char *folder) {
    const char *main = json_string_value(js_manifest_field(search, folder, "main")), *found = NULL;
    if (main && *main) {
        const char *path = js_join_path(search, folder, main);
        if (!(found = as_file(search, path)))
            found = with_suffix(search, js_join_path(search, path, "index"));
    }
    return found ? found : with_suffix(search, js_join_path(search, folder, "index"));
}

/* As require takes a path: it may lack its suffix, or be a folder's. */
static const char *guess_file(js_search *search, const char *folder, const char *relative) {
    const char *slash = strrchr(relative, '/'), *last = slash ? slash + 1 : relative;
    bool is_folder = !*last || g_str_equal(last, ".") || g_str_equal(last, "..");
    const char *path = js_join_path(search, folder, relative);
    const char *found = is_folder ? NULL : as_file(search, path);
    return found ? found : as_folder(search, path);
}

/* As import takes it: it is a URL, and nothing is guessed. */
static const char *exact_file(js_search *search, const char *folder, const char *url) {
    const char *relative =
        sources_keep(search->set, g_uri_unescape_segment(url, url + strcspn(url, "?#"), "/\\"));
    if (!relative)
        return js_search_fails(search, "ERR_INVALID_MODULE_SPECIFIER", "Invalid module '%s'",
                               search->specifier);
    const char *path = js_join_path(search, folder, relative);
    if (if_file(path))
        return path;
    if (!search->is_require && g_file_test(path, G_FILE_TEST_IS_DIR))
        return js_search_fails(search, "ERR_UNSUPPORTED_DIR_IMPORT",
                               "Directory import '%s' is not supported: name a file in it",
                               search->specifier);
    bool lacks_suffix = !search->is_require && with_suffix(search, path);
    return not_found(search, lacks_suffix ? ": an import needs the file's suffix" : "");
}

static const char *exported_file(js_search *search, const char *folder, const char *subpath) {
    const char *path =
        js_match_exports(search, js_manifest_field(search, folder, "exports"), subpath);
    return path ? exact_file(search, folder, path) : NULL;
}

static const char *in_package(js_search *search, const char *folder, const char *subpath) {
    if (js_manifest_field(search, folder, "exports"))
        return exported_file(search, folder, subpath);
    if (search->is_require)
        return g_str_equal(subpath, ".") && as_file(search, folder)
                   ? as_file(search, folder)
                   : guess_file(search, folder, subpath);
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR))
        return NULL;
    if (!g_str_equal(subpath, "."))
        return exact_file(search, folder, subpath);
    const char *main = as_folder(search, folder);
    return main ? main : not_found(search, ": its package has no main file");
}

/* A package may stand in for the module of Node's that has its name. */
static const char *package_file(js_search *search, const char *importer, const char *specifier) {
    size_t length = strcspn(specifier, "/");
    if (*specifier == '@' && specifier[length])
        length += 1 + strcspn(specifier + length + 1, "/");
    const char *name = sources_keep(search->set, g_strndup(specifier, length));
    const char *subpath = sources_format(search->set, ".%s", specifier + length);
    const char *scope = js_package_scope(search, importer), *found = NULL;
    if (js_manifest_field(search, scope, "exports") &&
        g_strcmp0(json_string_value(js_manifest_field(search, scope, "name")), name) == 0)
        return exported_file(search, scope, subpath);
    const char *within = sources_format(search->set, "node_modules/%s", name);
    for (const char *folder = js_parent_folder(search, importer); folder && !found && !search->code;
         folder = js_parent_folder(search, folder))
        found = in_package(search, js_join_path(search, folder, within), subpath);
    if (found)
        return found;
    return strstr(NODE_MODULES, sources_format(search->set, " %s ", name)) ? not_in_gclab(search)
                                                                           : not_found(search, "");
}

static bool is_path(const char *specifier) {
    size_t dots = strspn(specifier, ".");
    return dots <= 2 && (specifier[dots] == '/' || (dots && !specifier[dots]));
}

static const char *find_file(js_search *search, const char *importer) {
    const char *specifier = search->specifier, *folder = js_parent_folder(search, importer);
    if (*specifier == '#') {
        const char *scope = js_package_scope(search, importer);
        if (!(specifier = js_match_imports(search, js_manifest_field(search, scope, "imports"))))
            return NULL;
        if (is_path(specifier))
            return exact_file(search, scope, specifier);
    }
    if (is_path(specifier))
        return search->is_require ? guess_file(search, folder, specifier)
                                  : exact_file(search, folder, specifier);
    const char *scheme = g_uri_peek_scheme(specifier);
    if (!scheme)
        return *specifier ? package_file(search, importer, specifier) : NULL;
    if (g_str_equal(scheme, "node"))
        return not_in_gclab(search);
    if (!search->is_require && g_str_has_prefix(specifier, "file:///"))
        return exact_file(search, "/", specifier + strlen("file://"));
    return not_found(search, ": only files can be imported");
}

const char *js_resolve_specifier(js_search *search, const char *importer) {
    static const char *const suffixes[] = {".js", ".mjs", ".cjs", ".json", NULL};
    const char *path = find_file(search, importer);
    if (search->code || !path || !(path = sources_keep(search->set, realpath(path, NULL))))
        return not_found(search, "");
    if (g_str_has_suffix(path, ".node"))
        return not_found(search, ": it is a native addon, which gclab cannot load");
    const char *suffix = strrchr(strrchr(path, '/'), '.');
    if (suffix && g_strv_contains(suffixes, suffix))
        return path;
    if (search->is_guess)
        return not_found(search, ": a computed specifier must lead to a JavaScript or JSON file");
    if (suffix && !search->is_require)
        return js_search_fails(search, "ERR_UNKNOWN_FILE_EXTENSION",
                               "Unknown file extension \"%s\" for '%s'", suffix, search->specifier);
    return path;
}

static const json_t *browser_entry(js_search *search, const char *scope, const char *path) {
    const json_t *field = js_manifest_field(search, scope, "browser");
    if (!path)
        return json_object_get(field, search->specifier);
    if (json_is_string(field))
        return g_strcmp0(as_folder(search, scope), path) == 0 ? field : NULL;
    const char *key;
    json_t *entry;
    json_object_foreach((json_t *)field, key, entry) {
        if (is_path(key) && g_strcmp0(guess_file(search, scope, key), path) == 0)
            return entry;
    }
    return NULL;
}

const char *js_apply_browser_field(js_search *search, const char *importer, const char *path) {
    const char *scope = js_package_scope(search, path ? path : importer);
    const json_t *entry = browser_entry(search, scope, path);
    const char *other = json_is_false(entry) ? JS_EMPTY_MODULE : NULL;
    if (json_is_string(entry) && (other = guess_file(search, scope, json_string_value(entry))))
        other = sources_keep(search->set, realpath(other, NULL));
    if (!other)
        return path;
    search->code = NULL;
    return other;
}
