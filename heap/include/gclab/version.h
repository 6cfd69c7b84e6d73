/* The version of these headers. */
#ifndef GCLAB_VERSION_H
#define GCLAB_VERSION_H

#define GCLAB_VERSION_MAJOR 0
#define GCLAB_VERSION_MINOR 2
#define GCLAB_VERSION_PATCH 0

/* For #if: 1.2.3 is 10203. */
#define GCLAB_VERSION                                                                              \
    (GCLAB_VERSION_MAJOR * 10000 + GCLAB_VERSION_MINOR * 100 + GCLAB_VERSION_PATCH)

/* The GCLAB_VERSION of the library that is linked, or of the gclab that loaded a plug-in. */
#ifdef __cplusplus
extern "C" int gc_library_version(void);
#else
int gc_library_version(void);
#endif

/* Raised whenever a change to these headers would break a plug-in that is already built. */
#ifndef GC_INTERFACE_VERSION
#define GC_INTERFACE_VERSION 4
#endif

#endif
