/* The plug-in's source once more, with its accesses to the heap shown to the paging simulator. */
#define GC_TRACED

/* Only the plain build holds a workload's record. */
#include <gclab/workload.h>
#undef GC_WORKLOAD
#define GC_WORKLOAD(name) __attribute__((unused)) static const gc_workload gc_workload_##name

#include "gclab_plain.c" // NOLINT(bugprone-suspicious-include)
