#include "harness/measure/cache/fixed_seeds.h"

#include <sys/syscall.h>

static bool is_fixed;

void fix_random_seeds(void) {
    is_fixed = true;
}

/* The command is linked with --wrap=getrandom. */
ssize_t seed_bytes(void *bytes, size_t length, unsigned flags) __asm__("__wrap_getrandom");
ssize_t seed_bytes(void *bytes, size_t length, unsigned flags) {
    if (!is_fixed)
        return syscall(SYS_getrandom, bytes, length, flags);
    memset(bytes, 0, length);
    return (ssize_t)length;
}
