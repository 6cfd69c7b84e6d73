/* The plug-in's source once more, with its accesses to the heap shown to the paging simulator. */
#define GC_TRACED
#include "gclab_plain.c" // NOLINT(bugprone-suspicious-include)
