#include "harness/report/unmoved.h"

#include "harness/results/label.h"
#include "harness/store/record_types.h"

void note_unmoved(table *t, const record_list *faults) {
    g_autofree string_list labels = {0};
    bool just_built = false;
    for (size_t i = 0; i < faults->count; i++) {
        const faults_record *record = AS_RECORD(faults, faults->items[i]);
        if (record->copied_bytes != 0 || record->objects <= 0)
            continue;
        LIST_PUSH(labels, collector_label(record->collector));
        just_built |= g_str_equal(record->moment, "built");
    }
    g_autoptr(GString) names = g_string_new(NULL);
    g_string_append(names, join_names(&labels));
    if (labels.count)
        table_note(t, "Nothing moved under %s, so these figures leave out the cost of moving.%s",
                   names->str,
                   just_built ? " A structure that has just been built holds no garbage, which "
                                "flatters a compactor that skips a dense prefix. --at N traces a "
                                "collection during the run."
                              : "");
}
