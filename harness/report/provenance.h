/* The commands and the machines behind a report. */
#pragma once

#include "harness/report/document/page.h"
#include "harness/results/comparison.h"
#include "harness/store/store.h"

void add_provenance(page *p, const record_list *records, const comparison *c);

/* One line, to free. */
const char *describe_machine(const machine_record *machine);
