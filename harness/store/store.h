/* Results folders: records kept as JSON Lines, one file for each type of record. */
#pragma once

#include <sys/types.h>

#include "harness/store/record_types.h"

enum {
    RECORD_MAX_BYTES = 16 * 1024 * 1024
};

typedef struct {
    dev_t device;
    ino_t inode;
} file_identity;

/* {0} is an empty one. Records are in the order of their files' names, then of their lines. */
typedef struct {
    run_list runs;
    record_list minheaps, others;
    LIST(file_identity) visited; /* so that folders that overlap count once */
} record_set;

/* Adds the records of one file, or of every *.jsonl in a folder and its subfolders. A damaged
 * record or a later format is an error, with its file and line. A last line torn by a kill is
 * left out, with a note. After an error the set is only fit to be freed. */
bool records_read(record_set *set, const char *path, problem *why);

/* Once all have been read: leaves one of each run, and of each stage of a search, that was found in
 * several files or lines. Gives the number of runs that it took out. */
size_t records_drop_copies(record_set *set);

/* The same for FOLDER/NAME alone, which need not exist. */
bool records_read_saved(record_set *set, const char *folder, const char *name, problem *why);

/* All of its records, borrowed. */
record_list records_of_set(const record_set *set);

void record_set_free(record_set *set);

/* Whether a file's last line is what a kill in mid-write leaves: no line end, and not JSON. */
bool is_torn_line(const char *bytes, size_t length);

/* Adds a line to FOLDER/NAME under a lock, whole or not at all, first cutting off a torn one. */
bool records_append(const char *folder, const char *name, const json_t *record, problem *why);

/* The same for a record, in the file of its type. */
bool record_save(const any_record *record, const char *folder, problem *why);

/* Rewrites FOLDER/NAME without these records, which were read from it, and are in its order. The
 * folder must be claimed. */
bool records_remove(const char *folder, const char *name, const record_list *unwanted,
                    problem *why);

/* Only cuts off the torn line, if the file has one. */
void records_mend(const char *folder, const char *name);

/* Makes the folder, and waits until no other gclab command is measuring into it. This process
 * then holds it until it ends, and may claim it again. Refuses a folder whose index.html is
 * not gclab's, since no report could follow. */
bool results_folder_claim(const char *folder, problem *why);
