/* A simulated cache's shape, written SIZE,WAYS,LINE as in 32K,8,64. */
#pragma once

#include "harness/base/base.h"

typedef struct {
    uint64_t bytes, ways, line;
} cache_geometry;

/* Refuses what valgrind cannot simulate. */
bool parse_geometry(const char *written, cache_geometry *geometry, problem *why);

const char *geometry_text(cache_geometry geometry);
