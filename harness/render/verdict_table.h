/* The verdict under --max-pause or --memory, in words. */
#pragma once

#include "harness/analysis/contest.h"
#include "harness/render/document/table.h"

/* Has no rows unless some contest has a verdict. */
table *verdict_table(const contest_list *contests);
