/* From a JavaScript program's first file to all of them. */
#pragma once

#include "languages/sources.h"

import_finder js_find_imports;
