/* The tables of `minheap`, `faults` and `cache`. */
#pragma once

#include "harness/report/document/table.h"
#include "harness/results/measures.h"
#include "harness/store/record_types.h"

/* The collector, and its measures on the topic. False if an outcome has taken their place. */
bool add_untimed_row(table *t, const any_record *record, measure_topic topic);

table *minheap_table(const record_list *minheaps);
table *cache_table(const record_list *records);

/* Takes one or more records of one workload and setting. */
table *faults_table(const record_list *records);
