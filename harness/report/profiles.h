/* Workloads' profiles, in a terminal and in the report. Records of other types are passed over. */
#pragma once

#include "harness/report/document/page.h"
#include "harness/store/record.h"

/* `lead` comes first, if there is anything to print. */
void print_profiles(FILE *out, const char *lead, const record_list *records);

void add_profile_section(page *p, const record_list *records);
