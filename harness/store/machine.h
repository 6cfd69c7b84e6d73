/* The machine and the build behind a measurement. */
#pragma once

#include "harness/store/fields.h"

// clang-format off
#define MACHINE_FIELDS(F, T) \
    F(T, STRING, id) /* a hash of the host's name, so that two like machines differ */ \
    F(T, STRING, cpu) F(T, COUNT, cores) F(T, STRING, kernel) \
    F(T, COUNT, usable_cores) /* those that the command was allowed, within its quota */ \
    F(T, OBJECT, libraries) /* those that measured code calls, each with a hash of its build */ \
    F(T, STRING, huge_pages) /* the kernel's policy: always, madvise or never */ \
    F(T, OBJECT, environment) /* the variables that change malloc, where they are set */ \
    F(T, STRING, compiler) F(T, STRING, flags) F(T, STRING, version) \
    F(T, STRING, build)   /* a hash of gclab and its runner */ \
    F(T, OBJECT, plugins) /* each plug-in's file name, with a hash of the file */
// clang-format on
DECLARE_GROUP(machine_record, MACHINE_FIELDS);

/* This process's machine, as the `machine` member of a record. The caller frees it. */
json_t *this_machine(void);
const machine_record *this_machine_record(void);

/* Copies it into an initialised record. */
void describe_this_machine(machine_record *machine);

/* Adds a plug-in to what this_machine returns. */
void this_machine_add_plugin(const char *name, uint64_t hash);

/* Of the build of a library that is loaded, such as "libc". 0 if it is not. */
uint64_t library_hash(const char *name);

const char *gclab_version(void);

/* The program that makes measured runs. It lies beside this one. */
const char *runner_path(void);

enum {
    LAYOUTS = 16
};

/* The runner for timed runs in that layout of its code, from 1. NULL if this build has none.
 * An installed one is compressed, and is unpacked when it is first asked for. */
const char *layout_path(int64_t layout);

/* Of its `plugins` or `libraries`, in whatever order they are. */
uint64_t hash_of_members(const json_t *strings);

/* Times may be compared only between records whose hosts have equal keys. */
uint64_t host_key(const machine_record *machine);

/* Of gclab's executable, and of the libraries and the environment that it ran with. */
uint64_t build_key(const machine_record *machine);
