/* Measuring prints nothing. It tells one listener, if there is one, what it is doing. */
#pragma once

#include "harness/runner/request.h"

typedef enum {
    EVENT_TASK,     /* `count` steps, each of which is one of `words`, are about to begin */
    EVENT_STEP,     /* the next is a run of `plan` */
    EVENT_FORECAST, /* of the time that is left, in place of one from the steps so far */
    EVENT_TASK_END,
    EVENT_RECORD, /* one of the command's answers */
    EVENT_REMARK,
    EVENT_WARNING
} event_kind;

typedef struct {
    event_kind kind;
    size_t count;
    const char *words;
    int64_t deadline_ns;      /* if not 0, the task may go on past `count` until about then */
    bool incidental;          /* the task is not the one that the user asked for */
    double task_ns, later_ns; /* for those `count` steps, and for the command's later tasks */
    const run_plan *plan;
    const any_record *record;
} measuring_event;

void listen_to_measuring(void (*hear)(const measuring_event *event));

#define TELL(...) tell(&(measuring_event){.kind = __VA_ARGS__})
void tell(const measuring_event *event);
void tell_step(const run_plan *plan);
void tell_words(event_kind kind, const char *format, ...) PRINTF_LIKE(2);
