#include "harness/run/events.h"

static void (*listener)(const measuring_event *event);

void listen_to_measuring(void (*hear)(const measuring_event *event)) {
    listener = hear;
}

void tell(const measuring_event *event) {
    if (listener)
        listener(event);
}

void tell_step(const run_plan *plan) {
    TELL(EVENT_STEP, .plan = plan);
}

void tell_words(event_kind kind, const char *format, ...) {
    TELL(kind, .words = FORMATTED(format));
}
