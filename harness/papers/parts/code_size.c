#include "harness/papers/parts/code_size.h"

static const struct {
    const char *part;
    double bytes;
} sizes[] = {
#include "code_sizes.inc"
    {NULL, NAN}};

double code_size(const char *part) {
    size_t i = 0;
    while (sizes[i].part && !g_str_equal(sizes[i].part, part))
        i++;
    return sizes[i].bytes;
}
