/* From a specifier to a file, by Node's two algorithms: that of import, and that of require. */
#pragma once

#include "languages/js/imports/packages.h"

/* `importer` and the result are whole paths without links. NULL, with the search's code set, if
 * there is no such file. */
const char *js_resolve_specifier(js_search *search, const char *importer);
