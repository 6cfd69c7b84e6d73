/* The calendar, and dates as text (21.4.1). A time is in milliseconds since 1970, or NaN. */
#pragma once

#include "languages/js/text/unicode.h"

/* Months count from 0, and days from 1. */
enum {
    JS_YEAR,
    JS_MONTH,
    JS_DAY,
    JS_HOURS,
    JS_MINUTES,
    JS_SECONDS,
    JS_MILLISECONDS,
    JS_WEEKDAY,
    JS_DATE_FIELDS
};

typedef enum {
    JS_DATE_AND_TIME,
    JS_DATE_ONLY,
    JS_TIME_ONLY,
    JS_UTC_DATE,
    JS_ISO_DATE,
    JS_LOCALE_DATE_AND_TIME, /* these three are en-US */
    JS_LOCALE_DATE,
    JS_LOCALE_TIME
} js_date_style;

#define JS_DATE_SIZE 128

double js_clip_time(double time);
/* A field past its range carries into the next. The weekday is not read. */
double js_make_time(const double fields[JS_DATE_FIELDS]);
void js_split_time(double time, double fields[JS_DATE_FIELDS]);

void js_format_date(char *out, double time, js_date_style style);
/* ISO 8601, what js_format_date writes, and such as "May 1, 2007 1:11 PM" or "5/1/2007". */
double js_parse_date(js_text text);
