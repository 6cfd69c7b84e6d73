/* Options of collectors and workloads, and the `NAME:key=value:key=value` that sets them. */
#ifndef GCLAB_OPTIONS_H
#define GCLAB_OPTIONS_H

#include "gclab/value.h"

GC_BEGIN_C

#define GC_MAX_OPTIONS 8
/* A fallback, written `auto`, that leaves the choice to the collector. */
#define GC_AUTO ((int64_t)-1)

#define GC_WHOLE 1000000

typedef enum gc_option_kind {
    GC_OPTION_INTEGER,
    GC_OPTION_SIZE,    /* bytes, written as 64K or 1.5M */
    GC_OPTION_CHOICE,  /* the value is an index into `choices` */
    GC_OPTION_TIME,    /* nanoseconds, written as 200us or 1.5ms */
    GC_OPTION_FRACTION /* parts of GC_WHOLE, written as 25% or 0.25 */
} gc_option_kind;

/* A list of these ends at the first entry without a name. Set `added_later` on an option that you
 * add to a collector in use, so that its old results still match new ones. */
typedef struct gc_option {
    const char *name;
    const char *summary;
    gc_option_kind kind;
    int64_t fallback;
    int64_t min, max;    /* not for choices */
    const char *unit;    /* not for choices */
    const char *choices; /* as "off|on" */
    bool power_of_two;
    bool adjustable;  /* gc_heap_set_option may change it while the heap is in use */
    bool added_later; /* a spec omits its default, and so reads as it did before the option */
} gc_option;

/* One value for each option, in the same order. */
typedef struct gc_args {
    int64_t values[GC_MAX_OPTIONS];
} gc_args;

typedef struct gc_error {
    char message[GC_MESSAGE_SIZE];
} gc_error;

/* Always false, so that a caller can return it. */
bool gc_refuse(gc_error *error, const char *format, ...) GC_PRINTF(2, 3);

/* `options` may be NULL wherever it is taken. */
size_t gc_option_count(const gc_option *options);
gc_args gc_default_args(const gc_option *options);

/* Reads the options after the first colon of `spec`, over the defaults. */
bool gc_parse_args(const gc_option *options, const char *spec, gc_args *args, gc_error *error);
bool gc_parse_option(const gc_option *option, const char *text, int64_t *value, gc_error *error);

/* Whether the part of `spec` before any colon is `name`. */
bool gc_spec_names(const char *spec, const char *name);

/* These write what the parsers read back. A spec spells out the defaults too. */
void gc_format_option(const gc_option *option, int64_t value, char *out, size_t size);
void gc_format_spec(const char *name, const gc_option *options, const gc_args *args, char *out,
                    size_t size);

/* 65536, 64K, 1.5M, 10MB, 10 MiB or 1g, in units of 1024; never 0, and under 2^63. */
bool gc_parse_size(const char *text, uint64_t *bytes, gc_error *error);
/* Exact: the largest unit that divides the size. */
void gc_format_size(uint64_t bytes, char *out, size_t size);
/* 500ns, 200us, 1.5ms, 60s, 5m or 1h30m; from 1 ns to 10^18. */
bool gc_parse_time(const char *text, int64_t *ns, gc_error *error);
void gc_format_time(int64_t ns, char *out, size_t size);
/* Digits and at most one point, whatever the locale, or else -1. `unit` is what follows, after any
 * spaces. */
double gc_read_decimal(const char *text, const char **unit);
bool gc_parse_integer(const char *text, int64_t min, int64_t max, int64_t *value, gc_error *error);

/* "unknown WHAT 'GIVEN'; did you mean 'NEAREST'? Valid: ...". Always false. */
bool gc_refuse_name(gc_error *error, const char *what, const char *given, const char *const *valid,
                    size_t count);

GC_END_C
#endif
