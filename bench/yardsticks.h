/* The other systems that scripts/yardsticks installs. */
#pragma once

#include <stdbool.h>

/* Whether it has made that file. If not, says how to get `what`. */
bool has_yardstick(const char *file, const char *what);

/* The command that runs a class of bench/hotspot/ under -XX:+Use<collector>GC. */
const char *hotspot_command(const char *collector, double heap_bytes, const char *program);
