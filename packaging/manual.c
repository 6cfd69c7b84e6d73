/* The generated sections of gclab.1, in roff. */
#include "harness/cli/cli.h"
#include "harness/store/machine.h"
#include "packaging/describe.h"

/* Writes `before` and `after` as roff, and `words` between them as plain text. */
static void put(FILE *out, const char *before, const char *words, const char *after) {
    fprintf(out, "%s\\&", before);
    for (const char *at = words; *at; at++) {
        if (*at == '-')
            fputs("\\-", out);
        else if (*at == '\\')
            fputs("\\e", out);
        else
            fputc(*at, out);
    }
    fputs(after, out);
}

void manual_title(FILE *out) {
    fprintf(out, ".TH GCLAB 1 \"\" \"gclab %s\" \"User Commands\"\n", gclab_version());
}

void manual_synopsis(FILE *out) {
    for (const command *row = commands; row->name; row++) {
        put(out, ".SY \"gclab ", row->name, "\"\n");
        put(out, "", row->usage, "\n.YS\n");
    }
}

void manual_commands(FILE *out) {
    for (const command *row = commands; row->name; row++) {
        put(out, ".TP\n.B ", row->name, "\n");
        put(out, "", row->summary, ".\n.br\nOptions:\n");
        for (size_t id = 0; id < FLAG_COUNT; id++)
            if (row->flags >> id & 1)
                put(out, "", flags[id].letter ? flags[id].letter : flags[id].name, "\n");
    }
}

void manual_flags(FILE *out) {
    for (const flag *row = flags; row < flags + FLAG_COUNT; row++) {
        fputs(".TP\n", out);
        if (row->letter)
            put(out, "\\fB", row->letter, "\\fR, ");
        put(out, "\\fB", row->name, "\\fR");
        if (row->value)
            put(out, " \\fI", row->value, "\\fR");
        put(out, "\n", row->help, ".\n");
    }
}

static void put_option(FILE *out, const gc_option *option) {
    char fallback[256];
    gc_format_option(option, option->fallback, fallback, sizeof fallback);
    put(out, ".br\n\\fB", option->name, "\\fR=");
    put(out, "", fallback, ": ");
    put(out, "", option->summary ? option->summary : "", "");
    const char *detail = option->kind == GC_OPTION_CHOICE ? option->choices : option->unit;
    if (detail)
        put(out, " [", detail, "]");
    fputc('\n', out);
}

static void put_entry(FILE *out, const char *name, const char *summary, const gc_option *options) {
    put(out, ".TP\n.B ", name, "\n");
    put(out, "", summary, ".\n");
    for (size_t i = 0; i < gc_option_count(options); i++)
        put_option(out, &options[i]);
}

void manual_collectors(FILE *out) {
    each_collector(out, put_entry);
}

void manual_workloads(FILE *out) {
    each_workload(out, put_entry);
}

void manual_examples(FILE *out) {
    for (const command *row = commands; row->name; row++)
        put(out, "gclab ", row->example, "\n");
}
