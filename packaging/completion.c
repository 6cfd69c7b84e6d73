/* The generated tables of gclab.bash. Every name is a plain word, so none needs escaping. */
#include "harness/cli/cli.h"
#include "harness/papers/lab/lab_data.h"
#include "packaging/describe.h"

static void put_row(FILE *out, const char *key, const char *value) {
    fprintf(out, "    ['%s']='%s'\n", key, value ? value : "");
}

void completion_commands(FILE *out) {
    for (const command *row = commands; row->name; row++) {
        fprintf(out, "    ['%s']='%s", row->name, flags[FLAG_HELP].name);
        for (size_t id = 0; id < FLAG_COUNT; id++)
            if (row->flags >> id & 1)
                fprintf(out, " %s", flags[id].name);
        fputs("'\n", out);
    }
}

void completion_arguments(FILE *out) {
    for (const command *row = commands; row->name; row++)
        put_row(out, row->name, row->argument);
}

void completion_flags(FILE *out) {
    for (const flag *row = flags; row < flags + FLAG_COUNT; row++) {
        put_row(out, row->name, row->value);
        if (row->letter)
            put_row(out, row->letter, row->value);
    }
}

static void put_setting(FILE *out, const gc_option *option) {
    fprintf(out, "%s=", option->name);
    for (const char *at = option->kind == GC_OPTION_CHOICE ? option->choices : ""; *at; at++) {
        if (*at == '|')
            fprintf(out, " %s=", option->name);
        else
            fputc(*at, out);
    }
}

static void put_entry(FILE *out, const char *name, const char *summary, const gc_option *options) {
    (void)summary;
    fprintf(out, "    ['%s']='", name);
    for (size_t i = 0; i < gc_option_count(options); i++) {
        fputs(i ? " " : "", out);
        put_setting(out, &options[i]);
    }
    fputs("'\n", out);
}

void completion_collectors(FILE *out) {
    each_collector(out, put_entry);
}

void completion_workloads(FILE *out) {
    each_workload(out, put_entry);
}

void completion_claims(FILE *out) {
    string_list ids = every_id();
    for (size_t i = 0; i < ids.count; i++)
        fprintf(out, "    '%s'\n", ids.items[i]);
    free(ids.items);
}
