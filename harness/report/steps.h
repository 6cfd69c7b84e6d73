/* The step view: one self-contained page that replays `steps` records. */
#pragma once

#include "harness/report/document/page.h"
#include "harness/store/store.h"

#define STEPS_PAGE "steps.html"

/* `has_report`: index.html lies beside it, and is linked to. */
bool write_steps_file(const record_list *records, const char *path, bool has_report, problem *why);

/* If the set has such records, writes FOLDER/steps.html and links the report to it. */
bool add_steps_section(page *p, const record_list *set, const char *folder, problem *why);
