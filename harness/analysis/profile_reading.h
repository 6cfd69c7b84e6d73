/* Which kinds of collector a profile favours. */
#pragma once

#include "harness/records/untimed_records.h"

/* A few sentences, to free. */
const char *profile_reading(const profile_record *profile);
