/* The verdict under --max-pause or --memory, in words. */
#pragma once

#include "harness/report/document/table.h"
#include "harness/results/contest.h"

/* Has no rows unless some contest has a verdict. */
table *verdict_table(const contest_list *contests);
