/* The smaller and the larger of two counts. */
#ifndef HEAP_EXTREMES_H
#define HEAP_EXTREMES_H

#include "gclab/value.h"

GC_INLINE size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

GC_INLINE size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

#endif
