/* The list of the files that gclab has written in a folder. */
#pragma once

#include "harness/base/base.h"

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
void file_list_free(file_list *list);

/* Every regular file in tables/, in plots/ and then at the top, with unknown contents. */
file_list files_in(const char *folder, const char *maker);

/* Where the folder has no list, its pages say which files are theirs, with unknown contents. */
file_list read_file_list(const char *folder);
bool write_file_list(const file_list *list, const char *folder, problem *why);

/* UNKNOWN_CONTENTS unless it is a regular file that can be read. */
uint64_t hash_in_folder(const char *folder, const char *path);

/* The maker of a page of gclab's, by its title. NULL for any other file. */
const char *maker_of_page(const char *folder, const char *name);
