/* Results folders: records kept as JSON Lines, one file for each type of record. */
#pragma once

#include "harness/store/record_types.h"

#include <sys/types.h>

enum {
    RECORD_MAX_BYTES = 16 * 1024 * 1024
};

/* Adds the records of each file, and of every *.jsonl in each folder and its subfolders, in the
 * order of their names. The list owns them. A damaged record or a later format is an error, with
 * its file and line. A last line torn by a kill is left out, with a note. */
bool records_read(record_list *records, const string_list *paths, problem *why);
bool records_read_one(record_list *records, const char *path, problem *why);

/* Leaves one of each run, and of each stage of a search, that was found in several files or lines.
 * Gives the number of runs that it took out. */
size_t records_drop_copies(record_list *records);

/* Whether a file's last line is what a kill in mid-write leaves: no line end, and not JSON. */
bool is_torn_line(const char *bytes, size_t length);

/* Adds a line to FOLDER/NAME under a lock, whole or not at all, first cutting off a torn one. */
bool records_append(const char *folder, const char *name, const json_t *record, problem *why);

/* The same for a record, in the file of its type. */
bool record_save(const any_record *record, const char *folder, problem *why);

/* Rewrites the folder's file of runs without these, which were read from it, and removes their
 * files of pauses. The folder must be claimed. */
bool runs_remove(const char *folder, const record_list *unwanted, problem *why);

/* Only cuts off the torn line, if the file has one. */
void records_mend(const char *folder, const char *name);

/* Makes the folder, and waits until no other gclab command is measuring into it. This process
 * then holds it until it ends, and may claim it again. Refuses a folder whose index.html is
 * not gclab's, since no report could follow. */
bool results_folder_claim(const char *folder, problem *why);

/* The files that gclab makes from a folder's records: its pages, tables and plots.
 *
 * They are written in a hidden folder, and moved into place once all are whole. A list in the
 * folder says which files are gclab's, so that it replaces and removes no others.
 */

/* The command that a file comes from. A new set of files replaces its maker's last. */
#define LATEX_DOCUMENT "gclab-report.tex"
#define MADE_BY_REPORT "report"
#define MADE_BY_REPRODUCE "reproduce"

/* Writes files in `staging`, and in its tables/ and plots/. */
typedef bool files_writer(const char *staging, void *context, problem *why);

/* Changes nothing if a file that gclab did not write is in the way. One that it wrote, and that may
 * since have been edited, is moved to a folder named replaced-N. */
bool replace_own_files(const char *folder, const char *maker, files_writer *write, void *context,
                       problem *why);

/* Refuses if the file exists and is not a page of gclab's. For use before a long measurement. */
bool check_own_page(const char *folder, const char *name, problem *why);
