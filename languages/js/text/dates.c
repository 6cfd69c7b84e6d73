#include "languages/js/text/dates.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MS_PER_MINUTE = 60000,
    MS_PER_DAY = 86400000,
    DAYS_IN_400_YEARS = 146097,
    FURTHEST_YEAR = 1000000
};

static const char months[][4] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                 "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
static const char weekdays[][4] = {"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};

double js_clip_time(double time) {
    return fabs(time) <= 8.64e15 ? trunc(time) + 0.0 : NAN;
}

/* Rounds down, as C's division does not. */
static int64_t quotient(int64_t value, int64_t divisor) {
    return value / divisor - (value % divisor < 0);
}

/* Not timegm: it reads the time zone's file, and counts leap seconds if that has them. */
static int64_t days_before(int64_t year, int64_t month) {
    static const short before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    int64_t last = month < 2 ? year - 1 : year; /* the last whose leap day would have passed */
    int64_t leap_days = quotient(last, 4) - quotient(last, 100) + quotient(last, 400) - 477;
    return 365 * (year - 1970) + leap_days + before[month];
}

static double unclipped_time(const double fields[JS_DATE_FIELDS]) {
    if (!(fabs(fields[JS_YEAR]) <= FURTHEST_YEAR && fabs(fields[JS_MONTH]) <= 12 * FURTHEST_YEAR))
        return NAN;
    int64_t month = (int64_t)fields[JS_MONTH], carried = quotient(month, 12);
    double days = (double)days_before((int64_t)fields[JS_YEAR] + carried, month - 12 * carried);
    double time = trunc(fields[JS_HOURS]) * 60 * MS_PER_MINUTE +
                  trunc(fields[JS_MINUTES]) * MS_PER_MINUTE + trunc(fields[JS_SECONDS]) * 1000 +
                  trunc(fields[JS_MILLISECONDS]);
    return (days + trunc(fields[JS_DAY]) - 1) * MS_PER_DAY + time;
}

double js_make_time(const double fields[JS_DATE_FIELDS]) {
    return js_clip_time(unclipped_time(fields));
}

void js_split_time(double time, double fields[JS_DATE_FIELDS]) {
    int64_t parts[JS_DATE_FIELDS] = {0};
    if (!isnan(time)) {
        int64_t day = quotient((int64_t)time, MS_PER_DAY), rest = (int64_t)time - day * MS_PER_DAY;
        int64_t year = 1971 + quotient(400 * day, DAYS_IN_400_YEARS);
        while (days_before(year, 0) > day)
            year--;
        int64_t month = (day - days_before(year, 0)) / 31;
        month += month < 11 && days_before(year, month + 1) <= day;
        parts[JS_YEAR] = year;
        parts[JS_MONTH] = month;
        parts[JS_DAY] = day - days_before(year, month) + 1;
        parts[JS_HOURS] = rest / MS_PER_MINUTE / 60;
        parts[JS_MINUTES] = rest / MS_PER_MINUTE % 60;
        parts[JS_SECONDS] = rest / 1000 % 60;
        parts[JS_MILLISECONDS] = rest % 1000;
        parts[JS_WEEKDAY] = day + 4 - 7 * quotient(day + 4, 7);
    }
    for (size_t i = 0; i < JS_DATE_FIELDS; i++)
        fields[i] = isnan(time) ? time : (double)parts[i];
}

static char *write_number(char *out, int number, int width) {
    char digits[12];
    int count = 0;
    for (int rest = abs(number); rest || count < width; rest /= 10)
        digits[count++] = (char)('0' + rest % 10);
    if (number < 0)
        *out++ = '-';
    while (count)
        *out++ = digits[--count];
    return out;
}

static char *write_field(char *out, char code, const double *fields) {
    int year = (int)fields[JS_YEAR], month = (int)fields[JS_MONTH], hours = (int)fields[JS_HOURS];
    switch (code) {
    case 'a':
        return stpcpy(out, weekdays[(int)fields[JS_WEEKDAY]]);
    case 'b':
        return stpcpy(out, months[month]);
    case 'p':
        return stpcpy(out, hours < 12 ? "AM" : "PM");
    case 'Y':
        return write_number(out, year, 4);
    case 'G':
        return write_number(stpcpy(out, year > 9999 ? "+" : ""), year,
                            year < 0 || year > 9999 ? 6 : 4);
    case 'y':
        return write_number(out, year > 0 ? year : 1 - year, 1);
    case 'm':
    case 'n':
        return write_number(out, month + 1, code == 'm' ? 2 : 1);
    case 'd':
    case 'e':
        return write_number(out, (int)fields[JS_DAY], code == 'd' ? 2 : 1);
    case 'H':
        return write_number(out, hours, 2);
    case 'l':
        return write_number(out, (hours + 11) % 12 + 1, 1);
    case 'L':
        return write_number(out, (int)fields[JS_MILLISECONDS], 3);
    default:
        return write_number(out, (int)fields[code == 'M' ? JS_MINUTES : JS_SECONDS], 2);
    }
}

void js_format_date(char *out, double time, js_date_style style) {
    static const char *const layouts[] = {
        [JS_DATE_AND_TIME] = "%a %b %d %Y %H:%M:%S GMT+0000 (Coordinated Universal Time)",
        [JS_DATE_ONLY] = "%a %b %d %Y",
        [JS_TIME_ONLY] = "%H:%M:%S GMT+0000 (Coordinated Universal Time)",
        [JS_UTC_DATE] = "%a, %d %b %Y %H:%M:%S GMT",
        [JS_ISO_DATE] = "%G-%m-%dT%H:%M:%S.%LZ",
        [JS_LOCALE_DATE_AND_TIME] = "%n/%e/%y, %l:%M:%S %p",
        [JS_LOCALE_DATE] = "%n/%e/%y",
        [JS_LOCALE_TIME] = "%l:%M:%S %p"};
    double fields[JS_DATE_FIELDS];
    js_split_time(time, fields);
    for (const char *at = isnan(time) ? "Invalid Date" : layouts[style]; *at; at++) {
        if (*at == '%')
            out = write_field(out, *++at, fields);
        else
            *out++ = *at;
    }
    *out = '\0';
}

typedef struct {
    const char *at;
    double fields[JS_DATE_FIELDS], offset; /* in minutes east of UTC */

    /* Of an informal date. */
    double numbers[3];
    size_t count;
    int month; /* from 1, if it was named */
    bool has_clock, has_zone;
} reading;

static bool take(reading *r, char c) {
    bool found = *r->at == c;
    r->at += found;
    return found;
}

static size_t digits_at(const reading *r) {
    size_t count = 0;
    while (js_is_digit((js_char)r->at[count]))
        count++;
    return count;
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

static double take_sign(reading *r) {
    return take(r, '+') ? 1 : take(r, '-') ? -1 : 0;
}

static bool take_letter(reading *r, char capital) {
    return take(r, capital) || take(r, (char)(capital | 0x20));
}

static void take_fraction(reading *r) {
    size_t places = digits_at(r), kept = places < 3 ? places : 3;
    r->fields[JS_MILLISECONDS] = take_number(r, kept) * (kept == 1 ? 100 : kept == 2 ? 10 : 1);
    r->at += places - kept;
}

/* After the T. */
static bool read_iso_time(reading *r) {
    r->fields[JS_HOURS] = take_number(r, 2);
    r->fields[JS_MINUTES] = take(r, ':') ? take_number(r, 2) : NAN;
    if (take(r, ':')) {
        r->fields[JS_SECONDS] = take_number(r, 2);
        if (take(r, '.'))
            take_fraction(r);
    }
    double sign = take_sign(r);
    if (sign != 0) {
        double hours = take_number(r, 2), minutes = (take(r, ':'), take_number(r, 2));
        r->offset = hours < 24 && minutes < 60 ? sign * (60 * hours + minutes) : NAN;
    } else {
        take_letter(r, 'Z');
    }
    return !*r->at;
}

static bool read_iso(reading *r) {
    double sign = take_sign(r), year = take_number(r, sign != 0 ? 6 : 4);
    r->fields[JS_YEAR] = sign < 0 ? -year : year;
    if (take(r, '-'))
        r->fields[JS_MONTH] = take_number(r, 2) - 1;
    if (take(r, '-'))
        r->fields[JS_DAY] = take_number(r, 2);
    return !isnan(year + r->fields[JS_MONTH] + r->fields[JS_DAY]) && !(sign < 0 && year == 0) &&
           (take_letter(r, 'T') ? read_iso_time(r) : !*r->at);
}

/* After the hours and their colon. */
static bool take_clock(reading *r, double hours) {
    if (r->has_clock)
        return false;
    r->has_clock = true;
    r->fields[JS_HOURS] = hours;
    size_t field = JS_MINUTES;
    do
        r->fields[field++] = digits_at(r) ? take_any_number(r) : 0;
    while (field <= JS_MILLISECONDS && take(r, ':'));
    if (take(r, '.'))
        take_fraction(r);
    return strchr(" \tZz+-", *r->at) != NULL;
}

/* After its sign. */
static void take_offset(reading *r, double sign) {
    double hours = take_number(r, digits_at(r) % 2 ? 1 : 2);
    r->offset = sign * (60 * hours + (take(r, ':') || digits_at(r) ? take_number(r, 2) : 0));
}

static bool is_letter(char c) {
    return (unsigned char)c >= 0x80 || js_digit_value((js_char)c) - 10 < 26;
}

static bool is_word(const char *word, size_t length, const char *name) {
    return length == strlen(name) && strncasecmp(word, name, length) == 0;
}

/* Before the first number, a word that means nothing is passed over, as a weekday is. */
static bool take_word(reading *r) {
    static const struct {
        char name[4];
        signed char hours;
    } zones[] = {{"Z", 0},    {"UT", 0},   {"UTC", 0},  {"GMT", 0},  {"EDT", -4}, {"EST", -5},
                 {"CDT", -5}, {"CST", -6}, {"MDT", -6}, {"MST", -7}, {"PDT", -7}, {"PST", -8}};
    const char *word = r->at;
    while (is_letter(*r->at))
        r->at++;
    size_t length = (size_t)(r->at - word);
    bool has_begun = r->count || r->has_clock, is_pm = is_word(word, length, "PM");
    for (int i = 0; i < 12; i++) {
        if (length >= 3 && is_word(word, 3, months[i])) {
            r->month = i + 1;
            take(r, '-');
            return true;
        }
    }
    for (size_t i = 0; has_begun && i < sizeof zones / sizeof *zones; i++) {
        if (is_word(word, length, zones[i].name)) {
            r->offset = 60 * zones[i].hours;
            return r->has_zone = true;
        }
    }
    if (!r->has_clock || !(is_pm || is_word(word, length, "AM")))
        return !has_begun && !digits_at(r);
    double hours = r->fields[JS_HOURS];
    r->fields[JS_HOURS] = fmod(hours, 12) + (is_pm ? 12 : 0);
    return hours <= 12;
}

static void skip_comment(reading *r) {
    for (size_t depth = 1; depth && *r->at; r->at++)
        depth = depth + (*r->at == '(') - (*r->at == ')');
}

static bool take_part(reading *r) {
    if (is_letter(*r->at))
        return take_word(r);
    if (digits_at(r)) {
        double number = take_any_number(r);
        if (take(r, ':'))
            return take_clock(r, number);
        if (r->count == 3)
            return false;
        r->numbers[r->count++] = number;
        take(r, '-');
        return true;
    }
    double sign = take_sign(r);
    if (sign != 0 && (r->has_clock || r->has_zone))
        take_offset(r, sign);
    else if (sign != 0 || take(r, ')'))
        return !r->count;
    else if (*r->at++ == '(')
        skip_comment(r);
    return true;
}

/* The year comes first if that number is no day. A number that is left out is 1. */
static bool read_informal(reading *r) {
    while (*r->at)
        if (!take_part(r))
            return false;
    const double *next = r->numbers;
    bool year_first = *next < 1 || *next > 31;
    double year = year_first ? *next++ : r->numbers[r->month ? 1 : 2];
    r->fields[JS_YEAR] = year + (year > 99 ? 0 : year < 50 ? 2000 : 1900);
    r->fields[JS_MONTH] = (r->month ? r->month : *next++) - 1;
    r->fields[JS_DAY] = *next;
    return r->count > 0;
}

static bool is_in_range(const double *fields) {
    bool midnight = fields[JS_MINUTES] + fields[JS_SECONDS] + fields[JS_MILLISECONDS] == 0;
    return fields[JS_MONTH] >= 0 && fields[JS_MONTH] < 12 && fields[JS_DAY] >= 1 &&
           fields[JS_DAY] <= 31 && fields[JS_HOURS] < 24 + midnight && fields[JS_MINUTES] < 60 &&
           fields[JS_SECONDS] < 60 && fields[JS_MILLISECONDS] < 1000;
}

double js_parse_date(js_text text) {
    char bytes[JS_DATE_SIZE];
    js_to_utf8(&text, bytes, sizeof bytes);
    reading start = {.at = bytes, .fields[JS_DAY] = 1, .numbers = {1, 1, 1}}, r = start;
    if (text.length || !(read_iso(&r) || (r = start, read_informal(&r))) || !is_in_range(r.fields))
        return NAN;
    return js_clip_time(unclipped_time(r.fields) - r.offset * MS_PER_MINUTE);
}
