/* Showing what measuring tells. */
#include "harness/cli/cli.h"

#include <ctype.h>
#include <sys/ioctl.h>

enum {
    BAR_WIDTH = 20,
    BAR_INTERVAL_NS = 50 * 1000 * 1000,
    LINE_INTERVAL_NS = 2000 * 1000 * 1000,
    SLOW_MULTIPLE = 10 /* of the other collectors' mean */
};

static const int64_t SLOW_NS = INT64_C(5000000000), LONG_TASK_NS = INT64_C(120000000000);
static const double RETELLING_NS = 30e9;

typedef struct {
    const char *collector;
    int64_t ns;
    bool named;
} time_spent;

typedef struct {
    const char *unit; /* such as "runs" */
    size_t total, begun, done;
    int64_t start_ns, shown_ns, deadline_ns;
    int64_t step_start_ns, longest_step_ns;
    double forecast_end_ns; /* of the steps in `total`, or 0 */
    bool on_terminal;
    bool incidental; /* no closing line */

    const char *workload;
    size_t current; /* in `spent` */
    bool step_shown;
    int64_t charged_ns; /* when `spent` was last brought up to date */
    LIST(time_spent) spent;
} progress;

static progress_style style;
static double told_end_ns, told_at_ns; /* of the latest estimate that was printed, or 0 */

static progress progress_start(size_t total, const char *unit) {
    const char *terminal = getenv("TERM");
    bool on_terminal = isatty(STDERR_FILENO) && !(terminal && g_str_equal(terminal, "dumb"));
    int64_t now = monotonic_ns();
    return (progress){.unit = unit,
                      .total = total,
                      .start_ns = now,
                      .charged_ns = now,
                      .step_start_ns = now,
                      .shown_ns = on_terminal ? now - BAR_INTERVAL_NS : now,
                      .on_terminal = on_terminal};
}

static const char *duration_text(double ns) {
    long seconds = (long)(ns / 1e9) + 1;
    return seconds < 60     ? format_string("%lds", seconds)
           : seconds < 3600 ? format_string("%ldm%02lds", seconds / 60, seconds % 60)
                            : format_string("%ldh%02ldm", seconds / 3600, seconds / 60 % 60);
}

/* For those of `total` that are left. The longest step is no guide, since it may have been cut off.
 */
static double time_for_certain_steps(const progress *self) {
    if (self->forecast_end_ns > 0)
        return fmax(self->forecast_end_ns - (double)monotonic_ns(), 0);
    double each = (double)(monotonic_ns() - self->start_ns) / (double)(self->done + 1);
    if (self->done > 1)
        each = (double)(self->step_start_ns - self->start_ns - self->longest_step_ns) /
               (double)(self->done - 1);
    return each * (double)(self->total - MIN(self->done, self->total));
}

static double time_left(const progress *self) {
    return fmax(time_for_certain_steps(self),
                self->deadline_ns ? (double)(self->deadline_ns - monotonic_ns()) : 0);
}

static bool ends_by_budget(const progress *self) {
    return self->deadline_ns &&
           (double)(self->deadline_ns - monotonic_ns()) > time_for_certain_steps(self);
}

static void add_count_and_estimate(const progress *self, GString *line) {
    bool is_open = ends_by_budget(self);
    if (self->deadline_ns) /* then some rows drop out, and others run on */
        g_string_append_printf(line, "%zu %s", self->done, self->unit);
    else
        g_string_append_printf(line, "%zu/%zu %s", self->done, self->total, self->unit);
    if (self->done > 0)
        g_string_append_printf(line, ", ETA %s%s", duration_text(time_left(self)),
                               is_open ? " or sooner" : "");
}

/* A line that wraps cannot be drawn over, so it keeps to one column a byte. */
static void fit_to_terminal(GString *line) {
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    size_t columns = window.ws_col > 0 ? window.ws_col : 80;
    g_string_truncate(line, columns - 1);
    for (char *at = line->str; *at; at++)
        if (!isprint((unsigned char)*at))
            *at = '?';
}

static void add_bar(const progress *self, GString *line) {
    double spent = (double)(self->shown_ns - self->start_ns);
    double share = self->deadline_ns ? spent / (spent + time_left(self) + 1)
                                     : (double)self->done / (double)self->total;
    g_string_append_c(line, '[');
    for (int i = 0; i < BAR_WIDTH; i++)
        g_string_append_c(line, i + 1 <= share * BAR_WIDTH ? '#' : '-');
    g_string_append(line, "] ");
}

/* Once a step at most, since writing to a terminal would disturb a timed run. */
static void show_step(progress *self) {
    int64_t now = monotonic_ns();
    if (self->step_shown ||
        now - self->shown_ns < (self->on_terminal ? BAR_INTERVAL_NS : LINE_INTERVAL_NS))
        return;
    self->shown_ns = now;
    self->step_shown = true;
    g_autoptr(GString) line = g_string_new(NULL);
    if (self->on_terminal)
        add_bar(self, line);
    add_count_and_estimate(self, line);
    g_string_append_printf(line, ": %s under %s", self->workload,
                           self->spent.items[self->current].collector);
    if (self->on_terminal) {
        fit_to_terminal(line);
        show_transient_line(line->str);
    } else {
        note("%s", line->str);
    }
}

static void charge_current(progress *self) {
    int64_t now = monotonic_ns();
    self->spent.items[self->current].ns += now - self->charged_ns;
    self->charged_ns = now;
}

static void name_if_slow(progress *self) {
    time_spent *own = &self->spent.items[self->current];
    int64_t all = self->charged_ns - self->start_ns;
    size_t others = self->spent.count - 1;
    if (style == SHOW_LEAST || own->named || own->ns < SLOW_NS || others == 0 ||
        own->ns / SLOW_MULTIPLE < (all - own->ns) / (int64_t)others)
        return;
    own->named = true;
    note("%s is slow here, and has taken %s of the %s so far: `-c -%s` leaves it out, and "
         "--timeout limits each run",
         own->collector, human_time((double)own->ns), human_time((double)all), own->collector);
    self->step_shown = self->step_shown && !self->on_terminal; /* the note wiped the bar */
}

/* The first estimate, and any later one that is far from the last. */
static void tell_length(double left_ns, bool is_bound) {
    double now = (double)monotonic_ns(), drift = fabs(now + left_ns - told_end_ns);
    bool is_first = told_at_ns == 0;
    bool is_news = is_first
                       ? left_ns > (double)SLOW_NS
                       : drift > fmax(left_ns / 4, RETELLING_NS) && now > told_at_ns + RETELLING_NS;
    if (style == SHOW_LEAST || !is_news)
        return;
    told_at_ns = now;
    told_end_ns = now + left_ns;
    note("this will take %s %s%s%s", is_bound ? "up to" : "about", duration_text(left_ns),
         is_first ? "" : " more",
         is_first && left_ns > (double)LONG_TASK_NS
             ? ". To shorten it, name fewer collectors in -c, or ask for fewer heaps, runs or "
               "workloads, or a smaller workload"
             : "");
}

/* For a task that makes no forecast, as soon as a few seconds show it. */
static void warn_if_long(const progress *self) {
    double left_ns = time_for_certain_steps(self);
    if (told_at_ns == 0 && !self->incidental &&
        monotonic_ns() - self->start_ns > 2 * (int64_t)LINE_INTERVAL_NS &&
        left_ns > (double)LONG_TASK_NS)
        tell_length(left_ns, false);
}

static void keep_watch(void *context) {
    progress *self = context;
    charge_current(self);
    name_if_slow(self);
    warn_if_long(self);
    show_step(self);
}

static size_t time_spent_on(progress *self, const char *collector) {
    for (size_t i = 0; i < self->spent.count; i++)
        if (g_str_equal(self->spent.items[i].collector, collector))
            return i;
    LIST_PUSH(self->spent, (time_spent){.collector = collector});
    return self->spent.count - 1;
}

static void progress_show(progress *self, const char *workload, const char *collector) {
    if (self->spent.count > 0)
        charge_current(self);
    int64_t now = monotonic_ns();
    self->longest_step_ns = MAX(self->longest_step_ns, now - self->step_start_ns);
    self->step_start_ns = now;
    warn_if_long(self);
    self->workload = workload;
    self->current = time_spent_on(self, collector);
    self->step_shown = false;
    show_step(self);
    while_waiting(keep_watch, self);
}

static void progress_end(progress *self) {
    while_waiting(NULL, NULL);
    free(self->spent.items);
    show_transient_line("");
    if (self->done > 1 && !self->incidental && style != SHOW_LEAST)
        note("%zu %s in %s", self->done, self->unit,
             human_time((double)(monotonic_ns() - self->start_ns)));
}

static void hear(const measuring_event *event) {
    static progress bar;
    switch (event->kind) {
    case EVENT_TASK:
        bar = progress_start(event->count, event->words);
        bar.incidental = event->incidental;
        bar.deadline_ns = event->deadline_ns;
        break;
    case EVENT_STEP:
        bar.done = bar.begun++;
        bar.total = MAX(bar.total, bar.begun);
        progress_show(&bar, event->plan->workload->name, event->plan->collector->plain->name);
        break;
    case EVENT_FORECAST:
        bar.forecast_end_ns = (double)monotonic_ns() + event->task_ns;
        tell_length(time_left(&bar) + event->later_ns, ends_by_budget(&bar));
        break;
    case EVENT_TASK_END:
        bar.done = interrupted() ? bar.done : bar.begun;
        progress_end(&bar);
        break;
    case EVENT_RECORD:
        if (style == SHOW_RECORDS)
            record_print(event->record, stdout);
        fflush(stdout);
        break;
    case EVENT_REMARK:
        if (style != SHOW_LEAST)
            note("%s", event->words);
        break;
    case EVENT_WARNING:
        warning("%s", event->words);
    }
}

void show_measuring(progress_style wanted) {
    style = wanted;
    listen_to_measuring(hear);
}
