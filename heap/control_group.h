/* The limits that a container or a scheduler sets, through control groups of version 1 or 2.
 * `root` is put before every path, and is "" outside tests. */
#ifndef HEAP_CONTROL_GROUP_H
#define HEAP_CONTROL_GROUP_H

#include <stddef.h>
#include <stdint.h>

/* Each is the least of this process's group and those above it, or UINT64_MAX if none has one. */
uint64_t gc_memory_limit(const char *root);
/* The whole cores that the processor quota can keep busy, and at least one. */
uint64_t gc_core_limit(const char *root);

/* The cores that this thread may run on, within that limit. */
size_t gc_usable_cores(const char *root);

#endif
