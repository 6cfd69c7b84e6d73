/* Callgrind's format is cachegrind's plus calls: a `calls=` line makes the next line of costs those
 * of a call to the last `cfn=`, which the callee's own lines count again. Each thread has a
 * part of its own. */
#include "harness/probes/probes.h"

#include <ctype.h>

#define EVENTS_LINE "events: Ir Dr Dw I1mr D1mr D1mw ILmr DLmr DLmw"

typedef struct {
    callgrind_profile *profile;
    const char *sought;
    const char *function, *callee;
    bool in_other_thread, in_call, has_events, is_whole, overflowed;
} reader;

static void write_costs(GString *out, const int64_t *costs) {
    for (size_t event = 0; event < CACHE_EVENT_COUNT; event++)
        g_string_append_printf(out, " %lld", (long long)costs[event]);
    g_string_append_c(out, '\n');
}

static void add_cost(reader *self, int64_t *sum, int64_t cost) {
    self->overflowed |= __builtin_add_overflow(*sum, cost, sum);
}

/* A line number, and then the counts. Callgrind leaves off final zeros, which cg_annotate wants. */
static void read_costs(reader *self, const char *line) {
    callgrind_profile *profile = self->profile;
    bool is_sought = self->in_other_thread
                         ? !self->in_call
                         : self->in_call && g_str_equal(self->callee, self->sought);
    char *next;
    long long line_number = strtoll(line, &next, 10);
    int64_t costs[CACHE_EVENT_COUNT];
    for (size_t event = 0; event < CACHE_EVENT_COUNT; event++) {
        costs[event] = strtoll(next, &next, 10);
        if (is_sought)
            add_cost(self, &profile->within[event], costs[event]);
        if (!self->in_call)
            add_cost(self, &profile->total[event], costs[event]);
    }
    if (!self->in_call) {
        g_string_append_printf(profile->cachegrind, "%lld", line_number);
        write_costs(profile->cachegrind, costs);
    }
    self->in_call = false;
}

static void read_line(reader *self, const char *line) {
    GString *out = self->profile->cachegrind;
    if (isdigit((unsigned char)*line)) {
        read_costs(self, line);
    } else if (g_str_has_prefix(line, "calls=")) {
        self->in_call = true;
    } else if (g_str_has_prefix(line, "cfn=")) {
        self->callee = line + 4;
    } else if (g_str_has_prefix(line, "fn=")) {
        self->function = line + 3;
        g_string_append_printf(out, "%s\n", line);
    } else if (g_str_has_prefix(line, "fl=") || g_str_has_prefix(line, "fi=") ||
               g_str_has_prefix(line, "fe=")) {
        g_string_append_printf(out, "fl=%s\nfn=%s\n", line + 3, self->function);
    } else if (g_str_has_prefix(line, "thread: ")) {
        self->in_other_thread = !g_str_equal(line, "thread: 1");
        self->is_whole = false;
    } else if (g_str_has_prefix(line, "desc: ") && strstr(line, " cache: ") && !self->has_events) {
        g_string_append_printf(out, "%s\n", line);
    } else if (g_str_has_prefix(line, EVENTS_LINE) && !self->has_events) {
        self->has_events = true;
        g_string_append(out, "cmd: gclab cache\n" EVENTS_LINE "\nfl=???\n");
    } else if (g_str_has_prefix(line, "totals:")) {
        self->is_whole = true;
    }
}

bool read_callgrind(const char *contents, const char *function, callgrind_profile *profile,
                    problem *why) {
    reader self = {profile, function, .function = "???", .callee = ""};
    g_auto(GStrv) lines = g_strsplit(contents, "\n", 0);
    for (char **line = lines; *line; line++)
        read_line(&self, *line);

    g_string_append(profile->cachegrind, "summary:");
    write_costs(profile->cachegrind, profile->total);
    if (!self.has_events || self.overflowed)
        return failure(why, "callgrind's profile does not hold the cache counts expected");
    return self.is_whole || failure(why, "callgrind's profile is cut short; is the disk full?");
}
