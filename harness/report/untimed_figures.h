/* The report's sections on minimum heaps, heap maps, page faults and `cache`. */
#pragma once

#include "harness/report/document/page.h"
#include "harness/store/store.h"

/* `baseline` is for ratios of cycles, and may be NULL. */
void add_untimed_sections(page *p, const record_list *records, const char *baseline);

/* Adds a series: one record's extra faults against frames. */
void plot_fault_curve(plot *figure, const faults_record *record);

/* Adds each [x, y] of an array to the current series. */
void plot_points(plot *figure, const json_t *points);
