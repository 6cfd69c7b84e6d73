#include "harness/base/names.h"

#include "gclab/options.h"

bool refuse_name(problem *why, const char *what, const char *given, name_list *valid) {
    gc_error error;
    gc_refuse_name(&error, what, given, valid->items, valid->count);
    free(valid->items);
    return bad_input(why, "%s", error.message);
}
