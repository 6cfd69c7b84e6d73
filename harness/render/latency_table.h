/* The latency of requests, for a workload that marks them. */
#pragma once

#include "harness/analysis/contest.h"
#include "harness/render/document/table.h"

#define OVERLOAD_ADVICE                                                                            \
    "The load is over 100%, so the queue grows without end: give a lower --rate."

/* Has no rows unless some contest has requests. */
table *latency_table(const contest_list *contests);

/* Requests a second. */
const char *arrival_rate(double rate);
