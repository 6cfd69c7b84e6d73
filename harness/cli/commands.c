#include "harness/cli/cli.h"
#include "harness/cli/values.h"

#define ALWAYS (FLAG_BIT(LOAD) | FLAG_BIT(JSON))
#define MEASURING                                                                                  \
    (ALWAYS | FLAG_BIT(COLLECTORS) | FLAG_BIT(TRIGGER) | FLAG_BIT(BALLAST) | FLAG_BIT(WORD) |      \
     FLAG_BIT(COLLECTIONS) | FLAG_BIT(TIMEOUT) | FLAG_BIT(OUT))
#define CHECKING (FLAG_BIT(VERIFY) | FLAG_BIT(STRESS))
#define JUDGING                                                                                    \
    (FLAG_BIT(BASELINE) | FLAG_BIT(FAIL_ABOVE) | FLAG_BIT(MAX_PAUSE) | FLAG_BIT(SLOWDOWN))

const command commands[] = {
    {
        .name = "list",
        .summary = "Show the collectors and workloads, with their options",
        .usage = "",
        .flags = ALWAYS,
        .example = "list --json",
    },
    {
        .name = "run",
        .summary = "Run one workload under one collector",
        .usage = "WORKLOAD [-c COLLECTOR] [--heap SIZE]",
        .argument = "workload",
        .takes = TAKES_ONE,
        .flags = MEASURING | CHECKING | FLAG_BIT(HEAP) | FLAG_BIT(MEMORY) | FLAG_BIT(PAUSES) |
                 FLAG_BIT(RATE) | FLAG_BIT(GROW),
        .example = "run tree:arity=4:depth=9 -c link --heap 3x",
    },
    {
        .name = "compare",
        .summary = "Time collectors against each other, in interleaved runs",
        .usage = "WORKLOAD... [-c A,B,...] [--heap H,H,... | --memory SIZE]",
        .argument = "workload",
        .takes = TAKES_SEVERAL,
        .flags = MEASURING | CHECKING | JUDGING | FLAG_BIT(HEAP) | FLAG_BIT(RUNS) | FLAG_BIT(SEED) |
                 FLAG_BIT(MEMORY) | FLAG_BIT(PRECISION) | FLAG_BIT(BUDGET) | FLAG_BIT(HEAP_MAP) |
                 FLAG_BIT(EMIT_JOBS) | FLAG_BIT(RATE) | FLAG_BIT(GROW),
        .several_heaps = true,
        .example = "compare gcbench -c cheney,mark-sweep --heap 1x..6x --out results",
    },
    {
        .name = "minheap",
        .summary = "Find the smallest heap in which each collector finishes",
        .usage = "WORKLOAD... [-c A,B,...]",
        .argument = "workload",
        .takes = TAKES_SEVERAL,
        .flags = MEASURING | FLAG_BIT(VERIFY) | FLAG_BIT(BUDGET),
        .example = "minheap gcbench -c cheney,mark-sweep",
    },
    {
        .name = "profile",
        .summary = "Describe a workload: its objects' sizes, lifetimes and shape",
        .usage = "WORKLOAD...",
        .argument = "workload",
        .takes = TAKES_SEVERAL,
        .flags = ALWAYS | FLAG_BIT(BALLAST) | FLAG_BIT(WORD) | FLAG_BIT(TIMEOUT) | FLAG_BIT(OUT),
        .example = "profile gcbench splay --out results",
    },
    {
        .name = "faults",
        .summary = "Count one collection's page faults at every memory size",
        .usage = "WORKLOAD [-c A,B,...] [--page-words N] [--frames N,N,...]",
        .argument = "workload",
        .takes = TAKES_ONE,
        .flags = MEASURING | FLAG_BIT(HEAP) | FLAG_BIT(PAGE_WORDS) | FLAG_BIT(FRAMES) |
                 FLAG_BIT(AT) | FLAG_BIT(STEPS),
        .example = "faults tree:arity=2:depth=20 -c cheney,link,reservation --frames 2048",
    },
    {
        .name = "cache",
        .summary = "Count instructions, cache misses and cycles under valgrind",
        .usage = "WORKLOAD... [-c A,B,...] [--heap H,H,...] [--machine NAME]",
        .argument = "workload",
        .takes = TAKES_SEVERAL,
        .flags = MEASURING | FLAG_BIT(HEAP) | FLAG_BIT(BASELINE) | FLAG_BIT(FAIL_ABOVE) |
                 FLAG_BIT(MACHINE) | FLAG_BIT(D1) | FLAG_BIT(LL) | FLAG_BIT(IN_PROCESS),
        .several_heaps = true,
        .example = "cache tree:depth=16 -c cheney,link",
    },
    {
        .name = "exec",
        .summary = "Run a JavaScript or Lisp program and show its output, in 64M by default",
        .usage = "FILE [-c COLLECTOR] [--heap SIZE]",
        .argument = "program",
        .takes = TAKES_ONE,
        .flags = FLAG_BIT(LOAD) | CHECKING | FLAG_BIT(COLLECTORS) | FLAG_BIT(HEAP) | FLAG_BIT(GROW),
        .example = "exec app.js -c immix --heap 256M",
    },
    {
        .name = "report",
        .summary = "Make tables, plots and index.html from saved records",
        .usage = "DIR...",
        .argument = "results folder",
        .takes = TAKES_SEVERAL,
        .flags = ALWAYS | JUDGING | FLAG_BIT(OUT),
        .example = "report results --max-pause 1ms",
    },
    {
        .name = "reproduce",
        .summary = "Rerun the papers' experiments: thesis, icot, cesp, ogawa, crowbar",
        .usage = "[PAPER[/CLAIM]]... [--quick]",
        .argument = "claim",
        .takes = TAKES_ANY,
        .flags = ALWAYS | FLAG_BIT(QUICK) | FLAG_BIT(RUNS) | FLAG_BIT(SEED) | FLAG_BIT(TIMEOUT) |
                 FLAG_BIT(OUT),
        .example = "reproduce icot/table1",
    },
    {
        .name = "record",
        .summary = "Write a workload as a GarCoSim trace",
        .usage = "WORKLOAD -o FILE",
        .argument = "workload",
        .takes = TAKES_ONE,
        .flags = ALWAYS | CHECKING | FLAG_BIT(OUTPUT) | FLAG_BIT(HEAP) | FLAG_BIT(TRIGGER) |
                 FLAG_BIT(BALLAST) | FLAG_BIT(WORD) | FLAG_BIT(COLLECTIONS) | FLAG_BIT(TIMEOUT),
        .required = FLAG_BIT(OUTPUT),
        .example = "record tree:depth=8 -o tree.trace",
    },
    {
        .name = "check",
        .summary = "Put collectors through the conformance suite",
        .usage = "[-c A,B,...] [--seed N]",
        .flags = ALWAYS | FLAG_BIT(COLLECTORS) | FLAG_BIT(SEED) | FLAG_BIT(TIMEOUT),
        .example = "check --load ./mine.so -c mine",
    },
    {0},
};

const flag flags[] = {
#define FLAG(id, name, letter, value, kind, member, help)                                          \
    {name, letter, value, read_##kind, offsetof(settings, member), help},
#include "harness/cli/flags.def"
};
