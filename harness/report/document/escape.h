/* Keeping a user's text, such as a file's name, as text in each language that a report is in. */
#pragma once

#include "harness/base/base.h"

/* A copy that is valid UTF-8 with no control characters. All that follows expects such text. */
const char *printable(const char *string);

size_t character_length(const char *at); /* in bytes */

/* Columns on a terminal: two for a Japanese character, none for a combining accent. */
size_t display_width(const char *string);

/* A copy no wider than `width`, with an ellipsis for its middle if need be. */
const char *abbreviated(const char *string, size_t width);

/* Breaks at spaces to stay within `width`. The first line has already reached column `indent`. */
void put_wrapped(const char *string, size_t indent, size_t width, FILE *out);

void put_html(const char *string, FILE *out);
void put_markdown(const char *string, FILE *out);
void put_latex(const char *string, FILE *out);

/* Writes the string by one of those, between two pieces of markup. */
void put_between(const char *before, void (*put)(const char *, FILE *), const char *string,
                 const char *after, FILE *out);

/* A whole field or a whole string, with its quotes. */
void put_csv(const char *string, FILE *out);
void put_gnuplot(const char *string, FILE *out);

/* A relative path as a link's target. */
void put_url(const char *path, FILE *out);
