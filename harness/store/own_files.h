/* The files that gclab makes from a folder's records: its pages, tables and plots.
 *
 * They are written in a hidden folder, and moved into place once all are whole. A list in the
 * folder says which files are gclab's, so that it replaces and removes no others.
 */
#pragma once

#include "harness/store/file_list.h"

/* Writes files in `staging`, and in its tables/ and plots/. */
typedef bool files_writer(const char *staging, void *context, problem *why);

/* Changes nothing if a file that gclab did not write is in the way. One that it wrote, and that may
 * since have been edited, is moved to a folder named replaced-N. */
bool replace_own_files(const char *folder, const char *maker, files_writer *write, void *context,
                       problem *why);

/* Refuses if the file exists and is not a page of gclab's. For use before a long measurement. */
bool check_own_page(const char *folder, const char *name, problem *why);
