/* A quick 64-bit hash that tells builds, inputs and runs apart. It is not cryptographic. */
#pragma once

#include <stdint.h>

#include "harness/base/message.h"

/* Start from 0, and pass each result in as the next call's `hash`. */
uint64_t hash_number(uint64_t hash, uint64_t number);
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t length);
uint64_t hash_string(uint64_t hash, const char *string);

bool hash_file(const char *path, uint64_t *hash, problem *why);

/* Sixteen hexadecimal digits, which the caller frees. */
char *hash_digits(uint64_t hash);
