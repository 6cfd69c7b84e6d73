#include "harness/run/progress.h"

#include <ctype.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "harness/base/message.h"
#include "harness/base/text.h"
#include "harness/base/units.h"

enum {
    BAR_WIDTH = 20,
    BAR_INTERVAL_NS = 50 * 1000 * 1000,
    LINE_INTERVAL_NS = 2000 * 1000 * 1000
};

progress progress_start(size_t total, const char *unit) {
    const char *terminal = getenv("TERM");
    bool on_terminal = isatty(STDERR_FILENO) && !(terminal && same_string(terminal, "dumb"));
    int64_t now = monotonic_ns();
    return (progress){.unit = unit,
                      .total = total,
                      .start_ns = now,
                      .shown_ns = on_terminal ? now - BAR_INTERVAL_NS : now,
                      .on_terminal = on_terminal};
}

static void add_count_and_estimate(const progress *self, text *line) {
    text_addf(line, "%zu/%zu %s", self->done, self->total, self->unit);
    if (self->done == 0)
        return;
    double each = (double)(self->shown_ns - self->start_ns) / 1e9 / (double)self->done;
    long seconds = (long)(each * (double)(self->total - self->done)) + 1;
    if (seconds < 60)
        text_addf(line, ", ETA %lds", seconds);
    else if (seconds < 3600)
        text_addf(line, ", ETA %ldm%02lds", seconds / 60, seconds % 60);
    else
        text_addf(line, ", ETA %ldh%02ldm", seconds / 3600, seconds / 60 % 60);
}

/* A line that wraps cannot be drawn over, so it keeps to one column a byte. */
static void fit_to_terminal(text *line) {
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    size_t columns = window.ws_col > 0 ? window.ws_col : 80;
    line->length = MIN(line->length, columns - 1);
    line->chars[line->length] = '\0';
    for (char *at = line->chars; *at; at++)
        if (!isprint((unsigned char)*at))
            *at = '?';
}

static void show_bar(const progress *self, const char *workload, const char *collector) {
    text line = {0};
    text_add_char(&line, '[');
    for (size_t i = 0; i < BAR_WIDTH; i++)
        text_add_char(&line, (i + 1) * self->total <= self->done * BAR_WIDTH ? '#' : '-');
    text_add(&line, "] ");
    add_count_and_estimate(self, &line);
    text_addf(&line, "  %s, %s", workload, collector);
    fit_to_terminal(&line);
    show_transient_line(line.chars);
    text_free(&line);
}

void progress_show(progress *self, const char *workload, const char *collector) {
    int64_t now = monotonic_ns();
    if (now - self->shown_ns < (self->on_terminal ? BAR_INTERVAL_NS : LINE_INTERVAL_NS))
        return;
    self->shown_ns = now;
    if (self->on_terminal) {
        show_bar(self, workload, collector);
        return;
    }
    text line = {0};
    add_count_and_estimate(self, &line);
    note("%s", line.chars);
    text_free(&line);
}

void progress_advance(progress *self) {
    self->done++;
}

void progress_end(const progress *self) {
    show_transient_line("");
    if (self->total > 1)
        note("%zu/%zu %s in %s", self->done, self->total, self->unit,
             human_time((double)(monotonic_ns() - self->start_ns)).chars);
}
