/* The files that gclab makes from a folder's records: its pages, tables and plots.
 *
 * They are written in a hidden folder, and moved into place once all are whole. A list in the
 * folder says which files are gclab's, so that it replaces and removes no others.
 */
#pragma once

#include "harness/base/base.h"

/* Writes files in `staging`, and in its tables/ and plots/. */
typedef bool files_writer(const char *staging, void *context, problem *why);

/* Changes nothing if a file that gclab did not write is in the way. One that it wrote, and that may
 * since have been edited, is moved to a folder named replaced-N. */
bool replace_own_files(const char *folder, const char *maker, files_writer *write, void *context,
                       problem *why);

/* Refuses if the file exists and is not a page of gclab's. For use before a long measurement. */
bool check_own_page(const char *folder, const char *name, problem *why);

/* The list of the files that gclab has written in a folder. */

/* The command that a file comes from. A new set of files replaces its maker's last. */
#define MADE_BY_REPORT "report"
#define MADE_BY_REPRODUCE "reproduce"

#define UNKNOWN_CONTENTS 0

typedef struct {
    const char *path; /* within the folder */
    const char *maker;
    uint64_t hash;
} listed_file;

typedef LIST(listed_file) file_list;

void file_list_add(file_list *list, const char *path, const char *maker, uint64_t hash);
const listed_file *file_list_find(const file_list *list, const char *path);

/* Every regular file in tables/, in plots/ and then at the top, with unknown contents. */
file_list files_in(const char *folder, const char *maker);

/* Where the folder has no list, its pages say which files are theirs, with unknown contents. */
file_list read_file_list(const char *folder);
bool write_file_list(const file_list *list, const char *folder, problem *why);

/* UNKNOWN_CONTENTS unless it is a regular file that can be read. */
uint64_t hash_in_folder(const char *folder, const char *path);

/* The maker of a page of gclab's, by its title. NULL for any other file. */
const char *maker_of_page(const char *folder, const char *name);
