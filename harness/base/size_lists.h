/* Lists of sizes as people type them, where one unit may have been meant for all. */
#pragma once

#include "harness/base/message.h"

/* Refuses a list such as 512,1024K, with a question. Items that are not sizes are passed over. */
bool check_units(const string_list *items, problem *why);

/* Digits alone. */
bool is_bare_number(const char *item);
