/* Packages: their package.json, and the files that its "exports" and "imports" lead to. */
#pragma once

#include <jansson.h>

#include "languages/sources.h"

/* The search for one specifier. Any function that takes it may set `code`, which ends it. */
typedef struct {
    source_set *set;
    json_t *manifests; /* by folder, kept from one search to the next */
    const char *specifier;
    bool is_require, is_portable;
    bool is_guess;            /* it is only a string that a computed specifier may be */
    const char *code, *cause; /* as Node's errors have them. Neither holds a path */
} js_search;

/* Gives NULL, and keeps any earlier failure. */
const char *js_search_fails(js_search *search, const char *code, const char *format, ...)
    GC_PRINTF(3, 4);

/* These two take whole paths. The root has no parent, and gives NULL. */
const char *js_join_path(js_search *search, const char *folder, const char *path);
const char *js_parent_folder(js_search *search, const char *path);

/* The package.json of that folder, or NULL. */
const json_t *js_manifest_in(js_search *search, const char *folder);

/* The folder of the nearest package.json above a file, or NULL. */
const char *js_package_scope(js_search *search, const char *path);

/* A package's "exports" or "imports", where those are not null. */
const json_t *js_manifest_field(js_search *search, const char *folder, const char *name);

/* `subpath` is "." or starts with "./". Gives a path that starts with "./". */
const char *js_match_exports(js_search *search, const json_t *exports, const char *subpath);

/* For a specifier that starts with "#". Gives such a path, or a package's specifier. */
const char *js_match_imports(js_search *search, const json_t *imports);
