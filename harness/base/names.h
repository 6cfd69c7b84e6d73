/* Refusing a name that is not among those known. */
#pragma once

#include "harness/base/message.h"

typedef LIST(const char *) name_list;

/* Suggests the nearest and lists the rest. Frees the list, and returns false. */
bool refuse_name(problem *why, const char *what, const char *given, name_list *valid);
