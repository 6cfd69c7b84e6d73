/* Callgrind's format is cachegrind's plus calls: a `calls=` line makes the next line of costs those
 * of a call to the last `cfn=`, which the callee's own lines count again. */
#include "harness/locality/callgrind.h"

#include <ctype.h>
#include <string.h>

#define EVENTS_LINE "events: Ir Dr Dw I1mr D1mr D1mw ILmr DLmr DLmw"

typedef struct {
    callgrind_profile *profile;
    const char *sought;
    const char *function, *callee;
    bool in_call, has_events, is_whole;
} reader;

/* A line number, and then the counts, less any zeros at the end. */
static void add_costs(const char *line, int64_t *sums) {
    char *next;
    strtoll(line, &next, 10);
    for (size_t event = 0; event < CACHE_EVENT_COUNT; event++)
        sums[event] += strtoll(next, &next, 10);
}

static void read_costs(reader *self, const char *line) {
    if (!self->in_call) {
        add_costs(line, self->profile->total);
        text_addf(&self->profile->cachegrind, "%s\n", line);
    } else if (same_string(self->callee, self->sought)) {
        add_costs(line, self->profile->within);
    }
    self->in_call = false;
}

static void read_line(reader *self, const char *line) {
    text *out = &self->profile->cachegrind;
    if (isdigit((unsigned char)*line)) {
        read_costs(self, line);
    } else if (starts_with(line, "calls=")) {
        self->in_call = true;
    } else if (starts_with(line, "cfn=")) {
        self->callee = line + 4;
    } else if (starts_with(line, "fn=")) {
        self->function = line + 3;
        text_addf(out, "%s\n", line);
    } else if (starts_with(line, "fl=") || starts_with(line, "fi=") || starts_with(line, "fe=")) {
        text_addf(out, "fl=%s\nfn=%s\n", line + 3, self->function);
    } else if (starts_with(line, "desc: ") && strstr(line, " cache: ")) {
        text_addf(out, "%s\n", line);
    } else if (starts_with(line, EVENTS_LINE)) {
        self->has_events = true;
        text_add(out, "cmd: gclab cache\n" EVENTS_LINE "\nfl=???\n");
    } else if (starts_with(line, "totals:")) {
        self->is_whole = true;
    }
}

bool read_callgrind(const char *contents, const char *function, callgrind_profile *profile,
                    problem *why) {
    *profile = (callgrind_profile){0};
    reader self = {profile, function, .function = "???", .callee = ""};
    string_list lines = {0};
    split_string(contents, '\n', &lines);
    for (size_t i = 0; i < lines.count; i++)
        read_line(&self, lines.items[i]);
    string_list_free(&lines);

    text_add(&profile->cachegrind, "summary:");
    for (size_t event = 0; event < CACHE_EVENT_COUNT; event++)
        text_addf(&profile->cachegrind, " %lld", (long long)profile->total[event]);
    text_add_char(&profile->cachegrind, '\n');
    if (!self.has_events)
        return failure(why, "callgrind's profile has no cache events");
    return self.is_whole || failure(why, "callgrind's profile is cut short; is the disk full?");
}
