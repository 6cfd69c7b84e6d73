#include "traces/shape.h"

#include <inttypes.h>

bool refuse_shape(gc_error *error, const char *noun, uint64_t number, uint64_t bytes,
                  uint64_t references, size_t word_bytes) {
    bool too_many = references > MAX_DECLARED_SLOTS;
    return gc_refuse(error,
                     "%s %" PRIu64 " is too large: its %" PRIu64
                     " %s are over the limit of %" PRIu64 " for one object",
                     noun, number, too_many ? references : bytes, too_many ? "references" : "bytes",
                     too_many ? MAX_DECLARED_SLOTS : GC_MAX_OBJECT_WORDS * word_bytes);
}
