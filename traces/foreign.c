#include "traces/foreign.h"

#include <stdbool.h>
#include <string.h>

#define SEEN_BYTES 512

#define RECORD "record the program's heap operations with recorder.h (see docs/recording.md)"
#define CONVERT "Convert it to a GarCoSim trace (see docs/formats.md), or " RECORD
#define SNAPSHOT                                                                                   \
    "take a heap snapshot: choose \"Heap snapshot\" in the Memory panel of Chrome's developer "    \
    "tools, or call require('v8').writeHeapSnapshot() in Node"
#define DUMP "take a heap dump with: jcmd PID GC.heap_dump app.hprof"
#define NO_GRAPH "It has no objects or references. Instead, "
#define UNPACK "Unpack it first: gzip is the only packing that is read"

typedef struct {
    const char *bytes;
    size_t length;
} signature;

#define BYTES(literal)                                                                             \
    { literal, sizeof(literal) - 1 }

/* A file starts with `start`, and has `part` soon after, once its blanks are left out. */
static const struct {
    signature start;
    const char *part;
    foreign_kind kind;
} kinds[] = {
    {BYTES("{\"type\":\"ROOT\""), "", {"a Ruby heap dump, from ObjectSpace.dump_all", CONVERT}},
    {BYTES("{"), "\"address\":\"0x", {"a Ruby heap dump, from ObjectSpace.dump_all", CONVERT}},
    {BYTES("{"), "\"head\":{", {"a V8 sampling heap profile (.heapprofile)", NO_GRAPH SNAPSHOT}},
    {BYTES("{"), "\"nodes\":[{", {"a V8 CPU profile (.cpuprofile)", NO_GRAPH SNAPSHOT}},
    {BYTES("{"), "\"traceEvents\":", {"a Chrome performance trace", NO_GRAPH SNAPSHOT}},
    {BYTES("{"), "\"type\":\"Inspector\"", {"a JavaScriptCore heap snapshot", CONVERT}},
    {BYTES("{\"format\":"), "\"record\":", {"a file of results", "Give it to gclab report"}},
    {BYTES("JAVAPROFILE1.0.3"),
     "",
     {"an Android heap dump", "Convert it with hprof-conv, from Android's platform tools"}},
    {BYTES("JAVAPROFILE1.0.1,"), "", {"HPROF's text format", "Instead, " DUMP}},
    {BYTES("\0\x12portableheapdump"),
     "",
     {"an OpenJ9 portable heap dump", "Run the program on HotSpot, and " DUMP}},
    {BYTES("FLR\0"), "", {"a Java Flight Recorder file", NO_GRAPH DUMP}},
    {BYTES(""), "num#instances#bytes", {"a Java class histogram", NO_GRAPH DUMP}},
    {BYTES("["), "][gc", {"a Java GC log", NO_GRAPH DUMP}},
    {BYTES("go1."), "heapdump", {"a Go heap dump", CONVERT}},
    {BYTES("dartheap"), "", {"a Dart heap snapshot", CONVERT}},
    {BYTES("Nettrace"), "", {"a .NET event trace", CONVERT}},
    {BYTES("\x14\0\0\0!FastSerialization"), "", {"a .NET heap dump (.gcdump)", CONVERT}},
    {BYTES("heapprofile:"), "", {"a pprof heap profile", NO_GRAPH RECORD}},
    {BYTES("heap_v2/"), "", {"a jemalloc heap profile", NO_GRAPH RECORD}},
    {BYTES("desc:"), "time_unit:", {"a Massif heap profile", NO_GRAPH RECORD}},
    {BYTES("\177ELF"),
     "",
     {"an ELF program, library or core file", "Give a plug-in to --load; otherwise, " RECORD}},
    {BYTES("PK\3\4"), "", {"a zip archive", UNPACK}},
    {BYTES("\3757zXZ"), "", {"an xz file", UNPACK}},
    {BYTES("\x28\xB5\x2F\xFD"), "", {"a Zstandard file", UNPACK}},
    {BYTES("BZh"), "1AY&SY", {"a bzip2 file", UNPACK}},
    {BYTES("\x1F\x8B"), "", {"a file that was gzipped twice", "Unpack it once"}},
    {BYTES("versionhttps:"),
     "oidsha256:",
     {"a Git LFS pointer", "Fetch the file itself with: git lfs pull"}},
};

static const foreign_kind tar_archive = {"a tar archive", UNPACK};
static const foreign_kind unknown_binary = {
    "a binary file of an unknown kind",
    "The formats are GarCoSim traces, V8 heap snapshots and Java heap dumps (see docs/formats.md)"};

static bool starts(const char *text, size_t length, signature prefix) {
    return length >= prefix.length && memcmp(text, prefix.bytes, prefix.length) == 0;
}

static bool has(const char *text, size_t length, const char *part) {
    return !*part || memmem(text, length, part, strlen(part));
}

const foreign_kind *foreign_kind_of(const char *start, size_t length) {
    char seen[SEEN_BYTES];
    size_t count = 0;
    for (size_t i = 0; i < length && count < sizeof seen; i++)
        if (!start[i] || !strchr(" \t\r\n", start[i]))
            seen[count++] = start[i];
    if (length > 262 && memcmp(start + 257, "ustar", 5) == 0 && !start[99])
        return &tar_archive;
    /* A trace's comment, or a snapshot's other keys, may hold anything. */
    if (*start == '%' || (*start == '{' && has(start, length, "\"node_fields\"")))
        return NULL;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (starts(seen, count, kinds[i].start) && has(seen, count, kinds[i].part))
            return &kinds[i].kind;
    bool is_binary = memchr(seen, '\0', count < 16 ? count : 16);
    return is_binary && !starts(seen, count, (signature)BYTES("JAVA")) ? &unknown_binary : NULL;
}
