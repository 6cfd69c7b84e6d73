#include "harness/base/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

static bool transient_line_shown;

void show_transient_line(const char *line) {
    if (transient_line_shown || *line)
        fprintf(stderr, "\r%s\033[K", line);
    transient_line_shown = *line != '\0';
}

__attribute__((format(printf, 2, 0))) static void say(const char *label, const char *format,
                                                      va_list arguments) {
    fflush(stdout);
    show_transient_line("");
    fprintf(stderr, "gclab: %s", label);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
}

void warning(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("warning: ", format, arguments);
    va_end(arguments);
}

int fail(int status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("error: ", format, arguments);
    va_end(arguments);
    return status;
}

static int status_of_own_failure = STATUS_FAILED;

void fail_as_child(void) {
    status_of_own_failure = STATUS_OWN_FAILURE;
}

void fail_at_once(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("error: ", format, arguments);
    va_end(arguments);
    _exit(status_of_own_failure);
}

__attribute__((format(printf, 3, 0))) static void describe(problem *why, int status,
                                                           const char *format, va_list arguments) {
    problem described = {.status = status};
    vsnprintf(described.message, sizeof described.message, format, arguments);
    *why = described;
}

bool bad_input(problem *why, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    describe(why, STATUS_USAGE, format, arguments);
    va_end(arguments);
    return false;
}

bool failure(problem *why, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    describe(why, STATUS_FAILED, format, arguments);
    va_end(arguments);
    return false;
}

bool lost_run(problem *why, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    describe(why, STATUS_FAILED, format, arguments);
    va_end(arguments);
    why->lost_a_run = true;
    return false;
}

bool interruption(problem *why) {
    *why = (problem){.status = STATUS_INTERRUPTED, .message = "interrupted"};
    return false;
}

int fail_with(const problem *why) {
    return fail(why->status, "%s", why->message);
}
