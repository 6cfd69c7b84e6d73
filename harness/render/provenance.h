/* The commands and the machines behind a report. */
#pragma once

#include "harness/analysis/comparison.h"
#include "harness/records/store.h"
#include "harness/render/document/page.h"

void add_provenance(page *p, const record_set *records, const comparison *c);

/* One line, to free. */
const char *describe_machine(const machine_record *machine);
