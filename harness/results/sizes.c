#include "harness/results/sizes.h"

#include "harness/results/groups.h"
#include "harness/results/measures.h"

asked_size asked_size_of(const any_record *record) {
    const run_record *run = record->type == &run_type ? AS_RECORD(run, record) : NULL;
    const xmin_summary *xmin = run ? &run->xmin : &AS_RECORD(cache, record)->xmin;
    double of_peak = run ? run->heap_multiple : AS_RECORD(cache, record)->heap_multiple;
    const char *what = run ? given_as(run) : "heap";
    double bytes = known(run ? run_given_bytes(run) : record->heap_bytes);
    if (xmin->multiple > 0)
        return (asked_size){what,           bytes,
                            xmin->multiple, known(xmin->bytes),
                            "xmin",         collector_label(xmin->collector)};
    if (of_peak > 0)
        return (asked_size){what, bytes, of_peak, run ? known(run->peak_live_bytes) : NAN, "x", ""};
    return (asked_size){what, bytes, NAN, NAN, "", ""};
}

double shown_multiple(asked_size size) {
    return size.unit_bytes > 0 && !*size.least_of ? size.bytes / size.unit_bytes : size.multiple;
}

bool is_cramped(asked_size size) {
    return *size.least_of && size.multiple < 2;
}

uint64_t scale_key(asked_size size) {
    return hash_string(hash_string(hash_string(0, size.what), size.suffix), size.least_of);
}

uint64_t asked_size_key(asked_size size) {
    return hash_string(scale_key(size), exact_real(*size.suffix ? size.multiple : size.bytes));
}

const char *asked_size_name(asked_size size) {
    return *size.suffix ? format_string("%.3g%s", size.multiple, size.suffix)
                        : quantity(UNIT_BYTES, size.bytes);
}

const char *unit_name(asked_size size) {
    if (!*size.least_of)
        return "the peak live bytes";
    return format_string("the least %s of %s%s", size.what, size.least_of,
                         g_str_equal(size.what, "heap") ? "" : ", runtime aside");
}

const char *multiples_label(asked_size size) {
    return format_string("%s, in multiples of %s",
                         g_str_equal(size.what, "heap") ? "heap size" : size.what, unit_name(size));
}
