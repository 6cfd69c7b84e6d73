/* The readers of users' input, as functions of any bytes. Each tells whether it accepted them, and
 * aborts if a promise is broken. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

void require(bool condition, const char *promise, const char *detail);

/* One of those that are built in. */
const struct gc_collector *collector_for(size_t number);

bool fuzz_trace(const char *bytes, size_t length);
bool fuzz_snapshot(const char *bytes, size_t length);
bool fuzz_dump(const char *bytes, size_t length);
bool fuzz_records(const char *bytes, size_t length);

/* A command line, a word to a line. */
bool fuzz_options(const char *bytes, size_t length);

/* JavaScript. The first only compiles, and so tries many more inputs. The second accepts a program
 * that runs to its end. */
bool fuzz_syntax(const char *bytes, size_t length);
bool fuzz_script(const char *bytes, size_t length);
