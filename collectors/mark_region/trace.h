/* The names of version 0.1, for plug-ins that use them. New code includes
 * collectors/spaces/mark_region/trace.h. */
#ifndef COLLECTORS_MARK_REGION_TRACE_H
#define COLLECTORS_MARK_REGION_TRACE_H

#include "collectors/mark_region/holes.h"
#include "collectors/parts/copy.h"
#include "collectors/parts/recent_shape.h"
#include "collectors/spaces/mark_region/trace.h"

#ifndef mark_words /* two parts had this name */
#define mark_words mr_mark_words
#endif
#define tracing mr_tracing
#define marking mr_marking
#define begin_marking mr_begin_marking
#define end_marking(space, m, stepwise) mr_end_marking(space, m)
#define stepwise_work(m) ((m)->words)
#define is_candidate mr_is_candidate
#define evacuate mr_evacuate
#define shade mr_shade
#define trace_slot mr_trace_slot
#define scan_slots mr_scan_slots
#define scan_piece mr_scan_piece
#define scan_grey(t, evacuates, stepwise, budget) mr_scan_grey(t, (stepwise) ? (budget) : SIZE_MAX)
#define drain mr_drain
#define shade_root mr_shade_root
#define follow_evacuation mr_follow_evacuation
#define is_marked mr_is_marked
#define trace_root mr_trace_root
#define trace_and_sweep mr_trace_and_sweep

#endif
