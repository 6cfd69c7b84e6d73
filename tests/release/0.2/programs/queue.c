/* A program with its own memory that records itself: a queue of the latest 100 messages.
 * It needs only recorder.h beside it, and prints a GarCoSim trace.
 *
 *     cc -I traces/include/gclab examples/traces/queue.c -o queue && ./queue > queue.trace
 */
#include "recorder.h"

#include <stdio.h>

enum {
    THREAD = 0,
    MESSAGES = 10000,
    KEPT = 100,
    MESSAGE_BYTES = 48,
    QUEUE = 1, /* the statics QUEUE.HEAD and QUEUE.TAIL */
    HEAD = 0,
    TAIL = 1
};

typedef struct message {
    uint64_t id;
    struct message *next; /* slot 0 */
} message;

static gc_recorder recorder;
static message pool[KEPT + 1], *head, *tail;

static int write_to(void *file, const char *bytes, size_t count) {
    return fwrite(bytes, 1, count, (FILE *)file) != count;
}

static void set_end(message **end, uint64_t field, message *value) {
    *end = value;
    gc_record_static(&recorder, THREAD, QUEUE, field, value->id);
}

static void enqueue(uint64_t id) {
    message *last = &pool[id % (KEPT + 1)];
    last->id = id; /* memory is reused, and ids are not */
    last->next = NULL;
    gc_record_allocation(&recorder, THREAD, id, MESSAGE_BYTES, 1);
    if (tail) {
        tail->next = last;
        gc_record_store(&recorder, THREAD, tail->id, 0, id);
    } else {
        set_end(&head, HEAD, last);
    }
    set_end(&tail, TAIL, last);
}

int main(void) {
    gc_recorder_init(&recorder, write_to, stdout);
    for (uint64_t id = 1; id <= MESSAGES; id++) {
        enqueue(id);
        if (id > KEPT)
            set_end(&head, HEAD, head->next);
    }
    return gc_recorder_flush(&recorder) && fflush(stdout) == 0 ? 0 : 1;
}
