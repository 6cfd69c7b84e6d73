/* Records that have one collector's name, but must not be pooled, become NAME@VARIANT.
 *
 * Builds of gclab or of a plug-in are named after their folders or, failing that, by a hash. Runs
 * that had different numbers of cores are named after those. Where only some repeats of a run had
 * huge pages, the fewer are named after the pages that they had. A heap that grew is named
 * after its rule. */
#pragma once

#include "harness/store/record_types.h"

#define HUGE_PAGES_VARIANT "huge-pages"
#define SMALL_PAGES_VARIANT "small-pages"

/* Each changes `collector`, and sets `variant`. A second call changes nothing. */
void name_variants(const record_list *records);
void name_run_variants(run_record *runs, size_t count);
