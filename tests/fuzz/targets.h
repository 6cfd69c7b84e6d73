/* The readers of users' input, as functions of any bytes. Each tells whether it accepted them, and
 * aborts if a promise is broken. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

bool fuzz_trace(const char *bytes, size_t length);
bool fuzz_snapshot(const char *bytes, size_t length);
bool fuzz_dump(const char *bytes, size_t length);
bool fuzz_records(const char *bytes, size_t length);

/* A command line, a word to a line. */
bool fuzz_options(const char *bytes, size_t length);
