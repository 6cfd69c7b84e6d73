#include "harness/base/size_lists.h"

#include <string.h>

#include "gclab/options.h"

enum {
    PLAINLY_BYTES = 64 * 1024,
    /* A forgotten unit makes a step of about 1,024 between two sizes. */
    WIDEST_USUAL_STEP = 32
};

bool is_bare_number(const char *item) {
    return *item && !item[strspn(item, "0123456789.")];
}

/* The unit of `other`, if a number of that many bytes is far from it. Otherwise NULL. */
static const char *unit_that_fits(uint64_t bare, const char *other) {
    const char *unit = other + strspn(other, "0123456789. ");
    uint64_t bytes;
    if (unit == other || !*unit)
        return NULL;
    if (strchr("xX", *unit))
        return unit[1] ? NULL : unit;
    return gc_parse_size(other, &bytes, NULL) && bytes / WIDEST_USUAL_STEP > bare ? unit : NULL;
}

/* A near item that is more than a number, or "". */
static const char *neighbour_with_unit(const string_list *items, size_t index) {
    const char *found = "";
    for (size_t i = 0; i < items->count && (i <= index + 1 || !*found); i++)
        found = is_bare_number(items->items[i]) ? found : items->items[i];
    return found;
}

bool check_units(const string_list *items, problem *why) {
    for (size_t i = 0; i < items->count; i++) {
        const char *item = items->items[i];
        uint64_t bare;
        if (!is_bare_number(item) || !gc_parse_size(item, &bare, NULL) || bare >= PLAINLY_BYTES)
            continue;
        const char *other = neighbour_with_unit(items, i), *unit = unit_that_fits(bare, other);
        if (unit)
            return bad_input(why,
                             "'%.64s' beside '%.64s' is ambiguous: did you mean %.64s%s? For "
                             "bytes, write %.64sB",
                             item, other, item, unit, item);
    }
    return true;
}
