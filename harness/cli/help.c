#include "harness/cli/cli.h"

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
          "usage or input; 3 `run` ended in out-of-memory, thrashing or timeout; 4 worse than\n"
          "--fail-above allows; 130 interrupted.\n\n"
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
        if (id == FLAG_HEAP && about->several_heaps)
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
