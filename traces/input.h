/* The contents of an input file, however it was saved: plain or gzipped, in UTF-8 or UTF-16. */
#pragma once

#include "gclab/options.h"

typedef struct trace_input trace_input;

/* NULL, with the path and the cause in `error`, unless this is a regular file that can be read. */
trace_input *trace_input_open(const char *path, gc_error *error);
void trace_input_close(trace_input *input);

/* The next piece of text, which lasts until the next call. It is empty at the end, and after a
 * fault. Characters of UTF-16 beyond ASCII, which no format needs, come as '?'. */
size_t trace_input_next(trace_input *input, const char **piece);

/* Why the text ended early, or NULL. */
const char *trace_input_fault(const trace_input *input);

/* The offset of a byte of the text in the file as it is once decompressed. */
uint64_t trace_input_offset(const trace_input *input, uint64_t text_offset);
