#include "harness/base/hash.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "harness/base/files.h"

uint64_t hash_number(uint64_t hash, uint64_t number) {
    uint64_t mixed = ((hash ^ number) + 1) * UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    return mixed ^ mixed >> 32;
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t length) {
    const char *at = bytes;
    uint64_t word;
    hash = hash_number(hash, length);
    for (; length >= sizeof word; at += sizeof word, length -= sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = hash_number(hash, word);
    }
    word = 0;
    memcpy(&word, at, length);
    return hash_number(hash, word);
}

uint64_t hash_string(uint64_t hash, const char *string) {
    return hash_bytes(hash, string, strlen(string));
}

static void hash_block(void *context, const char *bytes, size_t length) {
    uint64_t *hash = context;
    *hash = hash_bytes(*hash, bytes, length);
}

bool hash_file(const char *path, uint64_t *hash, problem *why) {
    *hash = 0;
    return read_blocks(path, hash_block, hash, why);
}

char *hash_digits(uint64_t hash) {
    return format_string("%016" PRIx64, hash);
}
