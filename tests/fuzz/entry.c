/* libFuzzer's way in. The build names the target. */
#include "tests/fuzz/targets.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    FUZZ_TARGET((const char *)bytes, length);
    return 0;
}
