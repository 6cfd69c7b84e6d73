/* Minimum-heap records as a table and as bars. */
#pragma once

#include "harness/records/minheap_record.h"
#include "harness/report/page.h"

void add_minheap_section(page *p, const minheap_list *minheaps);
