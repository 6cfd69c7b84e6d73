/* The tables of commands and flags, and the help that is made from them. */
#include "harness/cli/cli.h"

#define ALWAYS (FLAG_BIT(LOAD) | FLAG_BIT(JSON))
#define MEASURING                                                                                  \
    (ALWAYS | FLAG_BIT(COLLECTORS) | FLAG_BIT(TRIGGER) | FLAG_BIT(BALLAST) | FLAG_BIT(WORD) |      \
     FLAG_BIT(COLLECTIONS) | FLAG_BIT(TIMEOUT) | FLAG_BIT(OUT))
#define CHECKING (FLAG_BIT(VERIFY) | FLAG_BIT(STRESS))
#define JUDGING                                                                                    \
    (FLAG_BIT(BASELINE) | FLAG_BIT(FAIL_ABOVE) | FLAG_BIT(MAX_PAUSE) | FLAG_BIT(MAX_LATENCY) |     \
     FLAG_BIT(SLOWDOWN))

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
        .usage = "WORKLOAD... [-c A,B,...] [--heap H,H,... | --memory H,H,...]",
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
        .flags =
            ALWAYS | FLAG_BIT(COLLECTORS) | FLAG_BIT(SEED) | FLAG_BIT(TIMEOUT) | FLAG_BIT(TRIAL),
        .example = "check --load ./mine.so -c mine",
    },
    {0},
};

const flag flags[] = {
#define FLAG(id, name, letter, value, kind, member, help)                                          \
    {name, letter, value, read_##kind, offsetof(settings, member), help},
#include "harness/cli/flags.def"
};

static void print_overview(FILE *stream) {
    fputs("gclab, a laboratory for garbage collectors\n\n"
          "Usage: gclab COMMAND [ARGUMENT...] [OPTION...]\n\n"
          "Commands:\n",
          stream);
    for (const command *row = commands; row->name; row++)
        fprintf(stream, "  %-10s %s\n", row->name, row->summary);
    fputs("\nA workload or collector is NAME or NAME:key=value:key=value, and a workload may be\n"
          "a file: a .js or .lisp program, a trace, a heap snapshot or a Java heap dump.\n"
          "tree:arity=2/4/8 is a sweep. A size is 65536, 64K or 1.5M, in units of 1024. A time\n"
          "ends in ns, us, ms, s, m or h.\n\n"
          "Exit status: 0 done; 1 a wrong result, a crash, a lost run or a failed write; 2 bad\n"
          "usage or input; 3 `run` ended in out-of-memory, thrashing, timeout or unsupported, or\n"
          "--fail-above cannot tell; 4 worse than --fail-above allows; 130 interrupted.\n\n"
          "Try `gclab compare gcbench --heap 3x`, or `gclab COMMAND --help` for its options.\n",
          stream);
}

static void print_flag(FILE *stream, const flag *row) {
    const char *synopsis =
        format_string("%s%s%s %s", row->letter ? row->letter : "", row->letter ? ", " : "",
                      row->name, row->value ? row->value : "");
    fprintf(stream, "  %-24s %s\n", synopsis, row->help);
}

static void print_command(FILE *stream, const command *about) {
    fprintf(stream, "%s.\n\nUsage: gclab %s%s%s [OPTION...]\n\nOptions:\n", about->summary,
            about->name, *about->usage ? " " : "", about->usage);
    for (size_t id = 0; id < FLAG_COUNT; id++) {
        if (about->flags >> id & 1 || id == FLAG_HELP)
            print_flag(stream, &flags[id]);
        if ((id == FLAG_HEAP || id == FLAG_MEMORY) && about->flags >> id & 1 &&
            about->several_heaps)
            fprintf(stream, "  %-24s %s\n", "", "A list (1M,10M), or a range of 8 sizes (1x..6x)");
    }
    fprintf(stream, "\nExample: gclab %s\n", about->example);
}

void print_help(FILE *stream, const command *about) {
    if (about)
        print_command(stream, about);
    else
        print_overview(stream);
}
