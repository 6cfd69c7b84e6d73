/* A simulated cache's shape, written SIZE,WAYS,LINE as in 32K,8,64. */
#pragma once

#include "harness/base/message.h"
#include "harness/base/units.h"

typedef struct {
    uint64_t bytes, ways, line;
} cache_geometry;

/* Refuses what valgrind cannot simulate. */
bool parse_geometry(const char *written, cache_geometry *geometry, problem *why);

short_text geometry_text(cache_geometry geometry);
