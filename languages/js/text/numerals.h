/* Numbers to text and back. Past the common cases, the C library does the exact arithmetic. */
#pragma once

#include "languages/js/text/unicode.h"

/* Room for any numeral: the least double has 1,074 binary places. */
#define JS_NUMERAL_SIZE 1100

/* Each reads the longest numeral at the start of the text, and returns its length, or 0. */
size_t js_scan_decimal(js_text text, double *value);        /* with no sign */
size_t js_scan_signed_decimal(js_text text, double *value); /* or Infinity */
size_t js_scan_integer(js_text text, unsigned radix, double *value);

double js_text_to_number(js_text text); /* StringToNumber */

void js_format_number(char *out, double x); /* Number::toString */
/* As en-US does, with from `least` to `most` places. */
void js_format_grouped(char *out, double x, int least, int most);
/* These take a finite number. */
void js_format_radix(char *out, double x, unsigned radix);
void js_format_fixed(char *out, double x, int places);
void js_format_exponential(char *out, double x, int places); /* -1 for as many as it needs */
void js_format_precision(char *out, double x, int precision);
