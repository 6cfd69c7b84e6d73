/* The templates in plots/templates/, which are built into the command so that it needs no other
 * file. */
#pragma once

#include "harness/base/base.h"

/* By file name, such as "page.css". The template must exist. */
const char *embedded_file(const char *name);
