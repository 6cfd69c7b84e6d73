/* The latency of requests, for a workload that marks them. */
#pragma once

#include "harness/report/document/table.h"
#include "harness/results/contest.h"

#define OVERLOAD_ADVICE                                                                            \
    "The load is over 100%, so the queue grows without end: give a lower --rate."

/* Has no rows unless some contest has requests. */
table *latency_table(const contest_list *contests);

/* Requests a second. */
const char *arrival_rate(double rate);
