/* Which kinds of collector a profile favours. */
#pragma once

#include "harness/store/record_types.h"

/* A few sentences, to free. */
const char *profile_reading(const profile_record *profile);
