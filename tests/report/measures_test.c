/* The table of measures, against a record's JSON. */
#include <math.h>

#include "harness/results/measures.h"
#include "harness/store/record_types.h"
#include "tests/report/synthetic.h"

TestSuite(measures, .init = enter_temporary_folder, .fini = leave_temporary_folder);

/* Where the record's JSON has that field, or NULL. */
static json_t *member_at(json_t *object, const char *field) {
    g_autofree string_list names = split_string(field, '.');
    for (size_t i = 0; i < names.count; i++)
        object = (json_t *)json_object_get(object, names.items[i]);
    return object;
}

static void set_member(json_t *object, const char *path) {
    const char *dot = strrchr(path, '.');
    json_set(dot ? member_at(object, first_bytes(path, (size_t)(dot - path))) : object,
             dot ? dot + 1 : path, json_integer(42));
}

Test(measures, each_stored_one_reads_the_field_that_it_names) {
    size_t stored = 0;
    for (measure what = 0; what < MEASURE_COUNT; what++) {
        any_record *record = record_create(measures[what].type);
        cr_expect(isnan(measure_of(record, what)), "%s", measures[what].field);
        json_t *object = record_to_json(record), *member = member_at(object, measures[what].field);
        /* Two are worked out afresh, and the heap is no field of a type's own. */
        if (member && what != MEASURE_GC_SHARE && what != MEASURE_TRUE_MULTIPLE &&
            what != MEASURE_FAULT_HEAP) {
            problem why;
            set_member(object, measures[what].field);
            cr_assert(record_update(record, object, &why), "%s", why.message);
            cr_expect_eq(measure_of(record, what), 42, "%s", measures[what].field);
            stored++;
        }
        json_decref(object);
        record_free(record);
    }
    cr_expect_gt(stored, 40);
}

Test(measures, derived_ones_have_their_values_and_none_reads_another_type) {
    run_record run = synthetic_run("w", "a", 1000);
    run.overhead_bytes = (overhead_summary){1, 2, 4, 8, 16};
    run.retained_bytes = 96, run.live_bytes = 64;
    cr_expect_eq(measure_of(&run.head, MEASURE_MUTATOR_TIME), 900);
    cr_expect_eq(measure_of(&run.head, MEASURE_GC_SHARE), 0.1);
    cr_expect_eq(measure_of(&run.head, MEASURE_SUMMED_OVERHEAD), 31);
    cr_expect_eq(measure_of(&run.head, MEASURE_LEAKED_BYTES), 32);
    cr_expect(isnan(measure_of(&run.head, MEASURE_FAULT_HEAP)));
    cr_expect(isnan(measure_of(NULL, MEASURE_TIME)));
    record_clear(&run.head);
}

Test(measures, a_record_with_no_peak_overhead_gives_a_bound_unless_it_has_padding) {
    run_record run = synthetic_run("w", "a", 1000);
    run.peak_overhead_bytes = ABSENT, run.heap_bytes = 100;
    run.overhead_bytes = (overhead_summary){50, 2, 4, 8, 0};
    cr_expect_eq(measure_of(&run.head, MEASURE_OVERHEAD), 64);
    run.overhead_bytes.fragmentation = 90;
    cr_expect_eq(measure_of(&run.head, MEASURE_OVERHEAD), 108);
    run.overhead_bytes.padding = 8;
    cr_expect(isnan(measure_of(&run.head, MEASURE_OVERHEAD)));
    record_clear(&run.head);
}
