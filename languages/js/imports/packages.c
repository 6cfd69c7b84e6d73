/* Node's rules for package.json. A search for a portable build has "edge-light" for a condition in
 * place of "node". That stands for a host like this one, with neither Node's modules nor a DOM. */
#include "languages/js/imports/packages.h"

#include <string.h>
#include <sys/stat.h>

enum {
    MAX_MANIFEST_BYTES = 16 << 20
};

const char *js_search_fails(js_search *search, const char *code, const char *format, ...) {
    if (search->code)
        return NULL;
    va_list arguments;
    va_start(arguments, format);
    search->code = code;
    search->cause = sources_keep(search->set, g_strdup_vprintf(format, arguments));
    va_end(arguments);
    return NULL;
}

const char *js_join_path(js_search *search, const char *folder, const char *path) {
    return sources_keep(search->set, g_canonicalize_filename(path, folder));
}

const char *js_parent_folder(js_search *search, const char *path) {
    return strspn(path, "/") == strlen(path) ? NULL
                                             : sources_keep(search->set, g_path_get_dirname(path));
}

/* Null where there is none, and a string that says what is wrong with a bad one. */
static json_t *read_manifest(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return json_null();
    if (status.st_size > MAX_MANIFEST_BYTES)
        return json_sprintf("it is over the limit of %d MiB", MAX_MANIFEST_BYTES >> 20);
    g_autofree char *bytes = NULL;
    gsize length;
    if (!g_file_get_contents(path, &bytes, &length, NULL))
        return json_string("it cannot be read");
    g_autofree char *text = g_utf8_make_valid(bytes, (gssize)length);
    json_error_t error;
    json_t *manifest = json_loads(text + (g_str_has_prefix(text, "\uFEFF") ? 3 : 0),
                                  JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, &error);
    return manifest ? manifest : json_sprintf("line %d is not JSON", error.line);
}

const json_t *js_manifest_in(js_search *search, const char *folder) {
    json_t *manifest = json_object_get(search->manifests, folder);
    if (!manifest) {
        manifest = read_manifest(js_join_path(search, folder, "package.json"));
        json_object_set_new_nocheck(search->manifests, folder, manifest);
    }
    if (json_is_string(manifest))
        js_search_fails(search, "ERR_INVALID_PACKAGE_CONFIG",
                        "Invalid package config %s/package.json: %s", strrchr(folder, '/') + 1,
                        json_string_value(manifest));
    return json_is_object(manifest) ? manifest : NULL;
}

const char *js_package_scope(js_search *search, const char *path) {
    while ((path = js_parent_folder(search, path)) && !g_str_has_suffix(path, "/node_modules"))
        if (js_manifest_in(search, path))
            return path;
    return NULL;
}

const json_t *js_manifest_field(js_search *search, const char *folder, const char *name) {
    const json_t *field = folder ? json_object_get(js_manifest_in(search, folder), name) : NULL;
    return json_is_null(field) ? NULL : field;
}

static bool meets_condition(const js_search *search, const char *condition) {
    return g_str_equal(condition, search->is_require ? "require" : "import") ||
           g_str_equal(condition, search->is_portable ? "edge-light" : "node") ||
           g_str_equal(condition, "default");
}

static bool leaves_package(const char *path) {
    g_auto(GStrv) segments = g_strsplit_set(path, "/\\", -1);
    for (char **each = segments; *each; each++)
        if (g_str_equal(*each, ".") || g_str_equal(*each, "..") ||
            g_ascii_strcasecmp(*each, "node_modules") == 0)
            return true;
    return false;
}

static bool is_valid_target(const js_search *search, const char *target) {
    if (g_str_has_prefix(target, "./"))
        return !leaves_package(target + 2);
    return *search->specifier == '#' && !strchr("./#", *target);
}

/* The string that the conditions choose, a null that hides the path, or NULL if none applies. Its
 * depth is bounded by Jansson's. */
static const json_t *choose_target(const js_search *search, const json_t *target) {
    const json_t *chosen = NULL;
    if (json_is_array(target)) {
        for (size_t i = 0; i < json_array_size(target); i++) {
            const json_t *next = choose_target(search, json_array_get(target, i));
            if (json_is_string(next) && is_valid_target(search, json_string_value(next)))
                return next;
            chosen = next ? next : chosen;
        }
        return json_array_size(target) ? chosen : json_null();
    }
    if (!json_is_object(target))
        return target;
    const char *condition;
    json_t *value;
    json_object_foreach((json_t *)target, condition, value) {
        if (meets_condition(search, condition) && (chosen = choose_target(search, value)))
            break;
    }
    return chosen;
}

/* `starred` is what a pattern's * matched, or NULL. */
static const char *expand_target(js_search *search, const json_t *targets, const char *starred) {
    const json_t *chosen = choose_target(search, targets);
    if (!chosen || json_is_null(chosen))
        return NULL;
    const char *target = json_string_value(chosen);
    if (!target || !is_valid_target(search, target))
        return js_search_fails(search, "ERR_INVALID_PACKAGE_TARGET",
                               "Invalid target for '%s' in its package.json", search->specifier);
    if (!starred)
        return target;
    if (leaves_package(starred))
        return js_search_fails(search, "ERR_INVALID_MODULE_SPECIFIER", "Invalid module '%s'",
                               search->specifier);
    GString *path = g_string_new(target);
    g_string_replace(path, "*", starred, 0);
    return sources_keep(search->set, g_string_free(path, false));
}

/* Of the patterns that match, the one with most before its * wins, and then the longest. */
static const char *match(js_search *search, const json_t *map, const char *wanted) {
    if (!strchr(wanted, '*') && json_object_get(map, wanted))
        return expand_target(search, json_object_get(map, wanted), NULL);
    const char *key, *best = NULL;
    size_t best_start = 0;
    json_t *value;
    json_object_foreach((json_t *)map, key, value) {
        size_t start = strcspn(key, "*");
        bool matches = key[start] && strlen(wanted) >= strlen(key) &&
                       strncmp(wanted, key, start) == 0 &&
                       g_str_has_suffix(wanted, key + start + 1);
        if (matches &&
            (!best || start > best_start || (start == best_start && strlen(key) > strlen(best)))) {
            best = key;
            best_start = start;
        }
    }
    if (!best)
        return NULL;
    g_autofree char *starred = g_strndup(wanted + best_start, strlen(wanted) - strlen(best) + 1);
    return expand_target(search, json_object_get(map, best), starred);
}

const char *js_match_exports(js_search *search, const json_t *exports, const char *subpath) {
    const char *first_key = json_object_iter_key(json_object_iter((json_t *)exports));
    const char *path = first_key && *first_key == '.' ? match(search, exports, subpath)
                       : g_str_equal(subpath, ".")    ? expand_target(search, exports, NULL)
                                                      : NULL;
    return path ? path
                : js_search_fails(search, "ERR_PACKAGE_PATH_NOT_EXPORTED",
                                  "'%s' is not defined by \"exports\" in its package.json, for %s",
                                  search->specifier, search->is_require ? "require" : "import");
}

const char *js_match_imports(js_search *search, const json_t *imports) {
    const char *path = match(search, imports, search->specifier);
    return path ? path
                : js_search_fails(search, "ERR_PACKAGE_IMPORT_NOT_DEFINED",
                                  "'%s' is not defined by \"imports\" in package.json",
                                  search->specifier);
}
