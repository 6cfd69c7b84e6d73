#include "harness/measure/results.h"

#define ADVICE "Use another --out; `gclab report` can show two folders side by side"

static bool check_build(const machine_record *saved, const machine_record *here, const char *folder,
                        problem *why) {
    if (!g_str_equal(saved->build, here->build) || !g_str_equal(saved->version, here->version) ||
        !g_str_equal(saved->compiler, here->compiler) || !g_str_equal(saved->flags, here->flags))
        return bad_input(why, "%s holds records from another build of gclab. " ADVICE, folder);
    EACH_MEMBER(name, plugin, here->plugins) {
        const char *saved_hash = json_get_string(saved->plugins, name);
        if (*saved_hash && !g_str_equal(saved_hash, json_string_value(plugin)))
            return bad_input(why, "%s holds records from another build of %s. " ADVICE, folder,
                             name);
    }
    return true;
}

bool results_open(const char *folder, const record_type *type, record_set *saved, problem *why) {
    if (!results_folder_claim(folder, why) || !records_read_saved(saved, folder, type->file, why))
        return false;
    const machine_record *here = this_machine_record();
    for (size_t i = 0; i < saved->runs.count; i++)
        if (!check_build(&saved->runs.items[i].machine, here, folder, why))
            return false;
    for (size_t i = 0; i < saved->minheaps.count; i++)
        if (!check_build(&saved->minheaps.items[i]->machine, here, folder, why))
            return false;
    records_mend(folder, type->file);
    const char *pauses = path_join(folder, "pauses");
    remove_abandoned_files(pauses);
    return true;
}

bool has_damaged_pauses(const run_record *run) {
    const char *path = path_join(run->folder, run->pauses_file);
    pause_list pauses = {0};
    problem cause;
    bool is_damaged = access(path, R_OK) == 0 && !pauses_of_run(run, &pauses, &cause);
    free(pauses.items);
    return is_damaged;
}

bool results_discard(const char *folder, const record_list *runs, problem *why) {
    if (!records_remove(folder, run_type.file, runs, why))
        return false;
    for (size_t i = 0; i < runs->count; i++) {
        const char *path = path_join(folder, AS_RECORD(run, runs->items[i])->pauses_file);
        unlink(path);
    }
    return true;
}

void set_repetition(run_record *run, int64_t repetition) {
    run->repetition = repetition;
    uint64_t key = hash_number(run_cell_key(run), (uint64_t)repetition);
    key = run->cores > 1 ? hash_number(key, (uint64_t)-run->cores) : key;
    run->id = hash_digits(run->heat > 1 ? hash_number(key, (uint64_t)run->heat) : key);
}

static bool save_pauses(run_record *run, const pause_list *pauses, problem *why) {
    run->pauses_file = format_string("pauses/%s.csv", run->id);
    const char *path = path_join(run->folder, run->pauses_file), *parent = path_folder(path);
    bool saved = make_folders(parent, why) && pauses_write(path, pauses, why);
    return saved;
}

bool results_save_run(const char *folder, run_record *run, const pause_list *pauses, problem *why) {
    run->folder = g_intern_string(folder);
    return (pauses->count == 0 || save_pauses(run, pauses, why)) &&
           record_save(&run->head, folder, why);
}
