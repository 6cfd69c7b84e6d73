/* The text of a report: its templates, and a user's words, such as a file's name, which must stay
 * text in each language that it is written in. */
#pragma once

#include "harness/base/base.h"

/* One of plots/templates/, such as "page.css", which are built into the command. It must exist. */
const char *embedded_file(const char *name);

/* As valid UTF-8 with no control characters. All that follows expects such text. */
const char *printable(const char *string);

/* Columns on a terminal: two for a Japanese character, none for a combining accent. */
size_t display_width(const char *string);

/* No wider than `width`, with an ellipsis for its middle if need be. */
const char *abbreviated(const char *string, size_t width);

/* Shortens each name that is wider than `width`, but keeps the parts that set it apart from those
 * like it, up to `most`. Names that differed still do. */
void shorten_apart(string_list *names, size_t width, size_t most);

/* Breaks at spaces to stay within `width`. The first line has already reached column `indent`. */
void put_wrapped(const char *string, size_t indent, size_t width, FILE *out);

void put_html(const char *string, FILE *out);
void put_markdown(const char *string, FILE *out);
void put_latex(const char *string, FILE *out);

/* The same, with places at which to break in a word as long as a path. It is in table_latex.c. */
void put_latex_breakable(const char *string, FILE *out);

/* Writes the string by one of those, between two pieces of markup. */
void put_between(const char *before, void (*put)(const char *, FILE *), const char *string,
                 const char *after, FILE *out);

/* A whole field or a whole string, with its quotes. */
void put_csv(const char *string, FILE *out);
void put_gnuplot(const char *string, FILE *out);

/* A relative path as a link's target. */
void put_url(const char *path, FILE *out);
