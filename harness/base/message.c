#include "harness/base/base.h"

#include "gclab/options.h"

static bool transient_line_shown;
static int status_of_own_failure = STATUS_FAILED;

void show_transient_line(const char *line) {
    if (transient_line_shown || *line)
        fprintf(stderr, "\r%s\033[K", line);
    transient_line_shown = *line != '\0';
}

static void say(const char *label, const char *words) {
    fflush(stdout);
    show_transient_line("");
    fprintf(stderr, "gclab: %s%s\n", label, words);
}

void note(const char *format, ...) {
    say("", FORMATTED(format));
}

void warning(const char *format, ...) {
    say("warning: ", FORMATTED(format));
}

int fail(int status, const char *format, ...) {
    say("error: ", FORMATTED(format));
    return status;
}

static _Noreturn void end_now(const char *words) {
    say("error: ", words);
    _exit(status_of_own_failure);
}

void fail_at_once(const char *format, ...) {
    end_now(FORMATTED(format));
}

static void on_glib_error(const char *domain, GLogLevelFlags level, const char *words, void *none) {
    (void)domain, (void)level, (void)none;
    end_now(strstr(words, "allocat") ? "the machine is out of memory" : words);
}

void set_own_failure(int status) {
    status_of_own_failure = status;
    g_log_set_handler("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL, on_glib_error, NULL);
    json_set_alloc_funcs(g_malloc, g_free);
}

bool bad_input(problem *why, const char *format, ...) {
    *why = (problem){STATUS_USAGE, FORMATTED(format), false};
    return false;
}

bool failure(problem *why, const char *format, ...) {
    *why = (problem){STATUS_FAILED, FORMATTED(format), false};
    return false;
}

bool lost_run(problem *why, const char *format, ...) {
    *why = (problem){STATUS_FAILED, FORMATTED(format), true};
    return false;
}

bool interruption(problem *why) {
    *why = (problem){STATUS_INTERRUPTED, "interrupted", false};
    return false;
}

bool refuse_name(problem *why, const char *what, const char *given, const string_list *valid) {
    gc_error error;
    gc_refuse_name(&error, what, given, valid->items, valid->count);
    return bad_input(why, "%s", error.message);
}

int fail_with(const problem *why) {
    return fail(why->status, "%s", why->message);
}
