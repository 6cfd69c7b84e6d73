/* The parts of the man page, the completion and docs/ that come from the command's own tables. */
#pragma once

#include <stdio.h>

#include "gclab/options.h"
#include "harness/base/base.h"

/* A collector or a workload. */
typedef void entry_writer(FILE *out, const char *name, const char *summary,
                          const gc_option *options);

void each_collector(FILE *out, entry_writer *write);
void each_workload(FILE *out, entry_writer *write);

void manual_title(FILE *out);
void manual_synopsis(FILE *out);
void manual_commands(FILE *out);
void manual_flags(FILE *out);
void manual_collectors(FILE *out);
void manual_workloads(FILE *out);
void manual_examples(FILE *out);

void completion_commands(FILE *out);
void completion_arguments(FILE *out);
void completion_flags(FILE *out);
void completion_collectors(FILE *out);
void completion_workloads(FILE *out);
void completion_claims(FILE *out);

/* If the line is a marker such as <!-- flags --> or <!-- measures: time -->, writes that list. */
bool write_list(FILE *out, const char *line);

/* Writes one item of a Markdown list, wrapped, and empties the text. */
void put_item(FILE *out, int indent, GString *item);

void list_measures(FILE *out, const char *topic);
/* The fields of that type of record that are not measures. */
void list_fields(FILE *out, const char *type);
