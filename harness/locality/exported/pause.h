/* The one function whose calls `gclab cache` charges to the collector. The harness's symbols are
 * hidden, so this is a library apart: exported, it keeps its name in a stripped executable. */
#pragma once

#include "gclab/collector.h"

#define PAUSE_FUNCTION "gclab_simulated_pause"

gc_pause_kind gclab_simulated_pause(const gc_collector *collector, gc_heap *heap, gc_reason reason,
                                    size_t words);
