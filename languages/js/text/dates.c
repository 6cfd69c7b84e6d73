#include "languages/js/text/dates.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const double MS_PER_MINUTE = 60e3, MS_PER_DAY = 86400e3, FURTHEST_YEAR = 1e6;

static const char months[][4] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                 "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
static const char weekdays[][4] = {"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};

double js_clip_time(double time) {
    return fabs(time) <= 8.64e15 ? trunc(time) + 0.0 : NAN;
}

/* Not timegm: it reads the time zone's file, and counts leap seconds if that has them. */
static double days_before(double year, int month) {
    static const short before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    double last = month < 2 ? year - 1 : year; /* the last whose leap day would have passed */
    double leap_days = floor(last / 4) - floor(last / 100) + floor(last / 400) - 477;
    return 365 * (year - 1970) + leap_days + before[month];
}

static double unclipped_time(const double fields[JS_DATE_FIELDS]) {
    double carried = floor(trunc(fields[JS_MONTH]) / 12), year = trunc(fields[JS_YEAR]) + carried;
    if (!(fabs(year) <= FURTHEST_YEAR && fabs(carried) <= FURTHEST_YEAR))
        return NAN;
    double days = days_before(year, (int)(trunc(fields[JS_MONTH]) - 12 * carried));
    double time = trunc(fields[JS_HOURS]) * 60 * MS_PER_MINUTE +
                  trunc(fields[JS_MINUTES]) * MS_PER_MINUTE + trunc(fields[JS_SECONDS]) * 1000 +
                  trunc(fields[JS_MILLISECONDS]);
    return (days + trunc(fields[JS_DAY]) - 1) * MS_PER_DAY + time;
}

double js_make_time(const double fields[JS_DATE_FIELDS]) {
    return js_clip_time(unclipped_time(fields));
}

static double modulo(double value, double divisor) {
    return fmod(fmod(value, divisor) + divisor, divisor);
}

void js_split_time(double time, double fields[JS_DATE_FIELDS]) {
    for (size_t i = 0; i < JS_DATE_FIELDS; i++)
        fields[i] = NAN;
    if (isnan(time))
        return;
    double rest = modulo(time, MS_PER_DAY), day = (time - rest) / MS_PER_DAY;
    double year = 1971 + floor(day / 365.2425);
    while (days_before(year, 0) > day)
        year--;
    int month = 11;
    while (days_before(year, month) > day)
        month--;
    fields[JS_YEAR] = year;
    fields[JS_MONTH] = month;
    fields[JS_DAY] = day - days_before(year, month) + 1;
    fields[JS_HOURS] = floor(rest / (60 * MS_PER_MINUTE));
    fields[JS_MINUTES] = fmod(floor(rest / MS_PER_MINUTE), 60);
    fields[JS_SECONDS] = fmod(floor(rest / 1000), 60);
    fields[JS_MILLISECONDS] = fmod(rest, 1000);
    fields[JS_WEEKDAY] = modulo(day + 4, 7);
}

static void format_for_locale(char *out, const double *fields, js_date_style style) {
    int year = (int)fields[JS_YEAR], hours = (int)fields[JS_HOURS];
    if (style != JS_LOCALE_TIME)
        out += sprintf(out, "%d/%d/%d%s", (int)fields[JS_MONTH] + 1, (int)fields[JS_DAY],
                       year > 0 ? year : 1 - year, style == JS_LOCALE_DATE ? "" : ", ");
    if (style != JS_LOCALE_DATE)
        sprintf(out, "%d:%02d:%02d %s", (hours + 11) % 12 + 1, (int)fields[JS_MINUTES],
                (int)fields[JS_SECONDS], hours < 12 ? "AM" : "PM");
}

void js_format_date(char *out, double time, js_date_style style) {
    if (isnan(time)) {
        snprintf(out, JS_DATE_SIZE, "Invalid Date");
        return;
    }
    double fields[JS_DATE_FIELDS];
    js_split_time(time, fields);
    if (style >= JS_LOCALE_DATE_AND_TIME) {
        format_for_locale(out, fields, style);
        return;
    }
    int year = (int)fields[JS_YEAR], month = (int)fields[JS_MONTH], day = (int)fields[JS_DAY];
    const char *weekday = weekdays[(int)fields[JS_WEEKDAY]];
    char clock[36], date[40];
    snprintf(clock, sizeof clock, "%02d:%02d:%02d", (int)fields[JS_HOURS], (int)fields[JS_MINUTES],
             (int)fields[JS_SECONDS]);
    snprintf(date, sizeof date, "%.3s %.3s %02d %.4d", weekday, months[month], day, year);
    if (style == JS_ISO_DATE)
        snprintf(out, JS_DATE_SIZE,
                 year < 0 || year > 9999 ? "%+.6d-%02d-%02dT%s.%03dZ" : "%.4d-%02d-%02dT%s.%03dZ",
                 year, month + 1, day, clock, (int)fields[JS_MILLISECONDS]);
    else if (style == JS_UTC_DATE)
        snprintf(out, JS_DATE_SIZE, "%.3s, %02d %.3s %.4d %s GMT", weekday, day, months[month],
                 year, clock);
    else if (style == JS_DATE_ONLY)
        snprintf(out, JS_DATE_SIZE, "%s", date);
    else
        snprintf(out, JS_DATE_SIZE, "%s%s%s GMT+0000 (Coordinated Universal Time)",
                 style == JS_TIME_ONLY ? "" : date, style == JS_TIME_ONLY ? "" : " ", clock);
}

typedef struct {
    const char *at;
    double fields[JS_DATE_FIELDS], offset; /* in minutes east of UTC */
} reading;

static bool take(reading *r, char c) {
    bool found = *r->at == c;
    r->at += found;
    return found;
}

static size_t digits_at(const reading *r) {
    return strspn(r->at, "0123456789");
}

/* NaN unless there are `count` digits, which is at least one. */
static double take_number(reading *r, size_t count) {
    if (!count || digits_at(r) < count)
        return NAN;
    double number = 0;
    while (count--)
        number = 10 * number + (*r->at++ - '0');
    return number;
}

static double take_any_number(reading *r) {
    return take_number(r, digits_at(r));
}

/* After the hours and their colon. */
static void take_clock(reading *r) {
    r->fields[JS_MINUTES] = take_any_number(r);
    if (take(r, ':'))
        r->fields[JS_SECONDS] = take_any_number(r);
    if (take(r, '.')) {
        size_t places = digits_at(r), kept = places < 3 ? places : 3;
        r->fields[JS_MILLISECONDS] = take_number(r, kept) * pow(10, (double)(3 - kept));
        r->at += places - kept;
    }
}

static bool take_offset(reading *r) {
    double sign = take(r, '+') ? 1 : take(r, '-') ? -1 : 0;
    if (sign != 0) {
        double hours = take_number(r, digits_at(r) % 2 ? 1 : 2);
        r->offset = sign * (60 * hours + (take(r, ':') || digits_at(r) ? take_number(r, 2) : 0));
    }
    return sign != 0;
}

static bool read_iso(reading *r) {
    double sign = take(r, '+') ? 1 : take(r, '-') ? -1 : 0;
    r->fields[JS_YEAR] = sign != 0 ? sign * take_number(r, 6) : take_number(r, 4);
    if (take(r, '-'))
        r->fields[JS_MONTH] = take_number(r, 2) - 1;
    if (take(r, '-'))
        r->fields[JS_DAY] = take_number(r, 2);
    if (take(r, 'T')) {
        r->fields[JS_HOURS] = take_number(r, 2);
        if (!take(r, ':'))
            return false;
        take_clock(r);
        if (!take(r, 'Z'))
            take_offset(r);
    }
    return !*r->at;
}

static int find_name(const char *word, size_t length, const char (*names)[4], int count) {
    while (count-- > 0 && (length < 3 || strncasecmp(word, names[count], 3) != 0))
        continue;
    return count;
}

static bool take_word(reading *r, int *month) {
    static const char zones[][4] = {"GMT", "UTC", "EDT", "EST", "CDT",
                                    "CST", "MDT", "MST", "PDT", "PST"};
    static const signed char zone_hours[] = {0, 0, -4, -5, -5, -6, -6, -7, -7, -8};
    const char *word = r->at;
    while (js_digit_value((js_char)*r->at) - 10 < 26)
        r->at++;
    size_t length = (size_t)(r->at - word);
    int found = find_name(word, length, zones, 10);
    if (found >= 0)
        r->offset = 60 * zone_hours[found];
    else if ((found = find_name(word, length, months, 12)) >= 0)
        *month = found;
    else if (length == 2 && (strncasecmp(word, "am", 2) == 0 || strncasecmp(word, "pm", 2) == 0))
        r->fields[JS_HOURS] = fmod(r->fields[JS_HOURS], 12) + ((*word | 0x20) == 'p' ? 12 : 0);
    else
        return find_name(word, length, weekdays, 7) >= 0 || (length == 1 && *word == 'Z');
    return true;
}

static bool read_informal(reading *r) {
    double numbers[3];
    size_t count = 0;
    int month = -1;
    for (bool timed = false; *r->at && *r->at != '(';) {
        bool negative = !timed && month >= 0 && r->at[-1] == ' ' && take(r, '-');
        if (timed && take_offset(r))
            continue;
        if (digits_at(r)) {
            double number = take_any_number(r);
            if (take(r, ':'))
                r->fields[JS_HOURS] = number, take_clock(r), timed = true;
            else if (count < 3)
                numbers[count++] = negative ? -number : number;
            else
                return false;
        } else if (*r->at && strchr(" \t,/-.", *r->at)) {
            r->at++;
        } else if (!take_word(r, &month)) {
            return false;
        }
    }
    if (count != (month < 0 ? 3 : 2))
        return false;
    bool year_first = numbers[0] > 31;
    double year = numbers[year_first ? 0 : count - 1];
    r->fields[JS_YEAR] = year + (year < 0 || year > 99 ? 0 : year < 50 ? 2000 : 1900);
    r->fields[JS_MONTH] = month < 0 ? numbers[year_first] - 1 : month;
    r->fields[JS_DAY] = numbers[count - 2 + year_first];
    return true;
}

static bool is_in_range(const double *fields) {
    bool midnight = fields[JS_MINUTES] + fields[JS_SECONDS] + fields[JS_MILLISECONDS] == 0;
    return fields[JS_MONTH] >= 0 && fields[JS_MONTH] < 12 && fields[JS_DAY] >= 1 &&
           fields[JS_DAY] <= 31 && fields[JS_HOURS] < 24 + midnight && fields[JS_MINUTES] < 60 &&
           fields[JS_SECONDS] < 60;
}

double js_parse_date(js_text text) {
    char bytes[JS_DATE_SIZE];
    text = js_trimmed(text);
    js_to_utf8(&text, bytes, sizeof bytes);
    reading start = {.at = bytes, .fields[JS_DAY] = 1}, r = start;
    if (text.length || !(read_iso(&r) || (r = start, read_informal(&r))) || !is_in_range(r.fields))
        return NAN;
    return js_clip_time(unclipped_time(r.fields) - r.offset * MS_PER_MINUTE);
}
