/* The report's page: the answer first, then the evidence, then how it was measured. */
#pragma once

#include "harness/results/comparison.h"
#include "harness/store/store.h"

/* Writes index.html, plots/ and tables/. */
bool write_report_page(const record_list *records, const comparison *c, const char *folder,
                       problem *why);
