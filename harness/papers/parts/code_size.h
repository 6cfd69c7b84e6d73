/* The bytes of code and data in libgclab's object files, as recorded when it was built. */
#pragma once

#include "harness/base/base.h"

/* A collector's name, or "heap" for all that collectors share. NAN if it was not recorded. */
double code_size(const char *part);
