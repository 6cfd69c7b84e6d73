/* Names as people type them: in any letter case, and with '-', '_' or nothing between words. */
#pragma once

#include "harness/base/base.h"

#include "gclab/options.h"

/* Whether a spec's name is this one, or another word for it, such as boehm for bdwgc. NAME
 * resembles every NAME@LABEL. */
bool spec_resembles(const char *spec, const char *name);

/* The spec, to free, with that name, and with its options and choices spelled as they are declared.
 */
const char *respell(const char *spec, const char *name, const gc_option *options);
