#include "harness/measure/events.h"

static void (*listener)(const measuring_event *event);

void listen_to_measuring(void (*hear)(const measuring_event *event)) {
    listener = hear;
}

void tell(const measuring_event *event) {
    if (listener)
        listener(event);
}

void tell_words(event_kind kind, const char *format, ...) {
    g_autoptr(GString) words = g_string_new(NULL);
    g_string_append(words, FORMATTED(format));
    TELL(kind, .words = words->str);
}
