/* From a specifier to a file, by Node's two algorithms: that of import, and that of require. */
#pragma once

#include "languages/js/imports/packages.h"

/* `importer` and the result are whole paths without links. NULL, with the search's code set, if
 * there is no such file. */
const char *js_resolve_specifier(js_search *search, const char *importer);

/* Stands for a module that a package says it can do without. No such file exists. */
#define JS_EMPTY_MODULE "/node_modules/empty.cjs"

/* What a package's "browser" field puts in place of `path`, or else `path`. That is NULL for a
 * specifier that was not found. */
const char *js_apply_browser_field(js_search *search, const char *importer, const char *path);
