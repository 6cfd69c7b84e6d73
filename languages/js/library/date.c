/* Date (15.9). Local time is UTC, since a program may not see the environment. */
#include "languages/js/library/library.h"
#include "languages/js/text/dates.h"
#include "languages/program.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

/* A measured run starts at the year 2000, and each look at the clock takes a millisecond. */
static double now(js_vm *vm) {
    if (vm->program->measured)
        return 946684800000.0 + (double)vm->clock_reads++;
    struct timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    return (double)time.tv_sec * 1000 + floor((double)time.tv_nsec / 1e6);
}

static JS_OWN_FRAME gc_value formatted(js_vm *vm, double time, js_date_style style) {
    char text[JS_DATE_SIZE];
    js_format_date(text, time, style);
    return js_string_from_utf8(vm, text);
}

static double full_year(double year) {
    return trunc(year) >= 0 && trunc(year) <= 99 ? 1900 + trunc(year) : year;
}

static double time_from_arguments(js_vm *vm, js_call_site call) {
    double fields[JS_DATE_FIELDS] = {[JS_YEAR] = NAN, [JS_DAY] = 1};
    for (size_t i = 0; i < call.count && i < JS_WEEKDAY; i++)
        fields[i] = js_number_of(vm, ARG(i));
    fields[JS_YEAR] = full_year(fields[JS_YEAR]);
    return js_make_time(fields);
}

static double time_from_value(js_vm *vm, gc_value value) {
    if (js_has_type(value, TYPE_DATE))
        return js_number_value(js_slot(vm, value, JS_PRIMITIVE));
    value = js_to_primitive(vm, value, JS_NO_HINT);
    return js_is_string(value) ? js_parse_date(js_text_of(vm, js_flatten(vm, value)))
                               : js_clip_time(js_to_number(vm, value));
}

static gc_value construct(js_vm *vm, js_call_site call) {
    if (!call.constructing)
        return formatted(vm, now(vm), JS_DATE_AND_TIME);
    double time = call.count == 0   ? now(vm)
                  : call.count == 1 ? time_from_value(vm, ARG(0))
                                    : time_from_arguments(vm, call);
    return js_wrap(vm, TYPE_DATE, js_number(vm, time));
}

static gc_value date_now(js_vm *vm, js_call_site call) {
    (void)call;
    return js_number(vm, now(vm));
}

static gc_value parse(js_vm *vm, js_call_site call) {
    return js_number(vm, time_from_value(vm, js_to_string(vm, ARG(0))));
}

static gc_value utc(js_vm *vm, js_call_site call) {
    return js_number(vm, time_from_arguments(vm, call));
}

static gc_value get_time(js_vm *vm, js_call_site call) {
    return js_this_primitive(vm, call, TYPE_DATE);
}

static double this_time(js_vm *vm, js_call_site call) {
    return js_number_value(get_time(vm, call));
}

static gc_value store_time(js_vm *vm, js_call_site call, double time) {
    gc_value value = js_number(vm, time);
    js_set_slot(vm, THIS, JS_PRIMITIVE, value);
    return value;
}

static gc_value set_time(js_vm *vm, js_call_site call) {
    this_time(vm, call);
    return store_time(vm, call, js_clip_time(js_to_number(vm, ARG(0))));
}

static gc_value to_string(js_vm *vm, js_call_site call) {
    double time = this_time(vm, call);
    if (call.variant == JS_ISO_DATE && isnan(time))
        js_throw_range_error(vm, "an invalid date has no ISO form");
    return formatted(vm, time, (js_date_style)call.variant);
}

static gc_value to_json(js_vm *vm, js_call_site call) {
    THIS = js_to_object(vm, THIS);
    gc_value time = js_to_primitive(vm, THIS, JS_PREFER_NUMBER);
    if (js_is_number(time) && !isfinite(js_number_value(time)))
        return JS_NULL;
    gc_value method = js_get(vm, THIS, JS_NAME(vm, toISOString));
    return js_call(vm, method, THIS, 0, NULL);
}

static gc_value get_offset(js_vm *vm, js_call_site call) {
    return isnan(this_time(vm, call)) ? get_time(vm, call) : js_count(0);
}

/* The variant is the field. */
static gc_value get_field(js_vm *vm, js_call_site call) {
    double fields[JS_DATE_FIELDS];
    js_split_time(this_time(vm, call), fields);
    return js_number(vm, fields[call.variant]);
}

/* A setter also takes the smaller fields of its half: the date, or the time of day. */
static size_t fields_from(size_t first) {
    return (first < JS_HOURS ? JS_HOURS : JS_WEEKDAY) - first;
}

static gc_value set_fields(js_vm *vm, js_call_site call) {
    size_t first = (size_t)call.variant;
    double fields[JS_DATE_FIELDS], time = this_time(vm, call);
    js_split_time(first == JS_YEAR && isnan(time) ? 0 : time, fields);
    for (size_t i = 0; i == 0 || (i < call.count && i < fields_from(first)); i++)
        fields[first + i] = js_number_of(vm, ARG(i));
    return store_time(vm, call, js_make_time(fields));
}

static gc_value get_year(js_vm *vm, js_call_site call) {
    return js_number(vm, js_number_value(get_field(vm, call)) - 1900);
}

static gc_value set_year(js_vm *vm, js_call_site call) {
    this_time(vm, call);
    ARG(0) = js_number(vm, full_year(js_to_number(vm, ARG(0))));
    call.count = 1;
    return set_fields(vm, call);
}

static void add_accessors(js_vm *vm, const gc_value *prototype, const char *zone) {
    static const char *const names[JS_DATE_FIELDS] = {
        "FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds", "Day"};
    for (size_t field = 0; field < JS_DATE_FIELDS; field++) {
        char getter[24], setter[24];
        snprintf(getter, sizeof getter, "get%s%s", zone, names[field]);
        snprintf(setter, sizeof setter, "set%s%s", zone, names[field]);
        js_builtin pair[] = {{getter, get_field, 0, (int16_t)field},
                             {field == JS_WEEKDAY ? NULL : setter, set_fields,
                              (uint8_t)fields_from(field), (int16_t)field},
                             {0}};
        js_add_builtins(vm, prototype, pair);
    }
}

void js_open_date(js_vm *vm) {
    static const js_builtin functions[] = {
        {"now", date_now, 0, 0}, {"parse", parse, 1, 0}, {"UTC", utc, 7, 0}, {0}};
    static const js_builtin methods[] = {{"toString", to_string, 0, JS_DATE_AND_TIME},
                                         {"toDateString", to_string, 0, JS_DATE_ONLY},
                                         {"toTimeString", to_string, 0, JS_TIME_ONLY},
                                         {"toLocaleString", to_string, 0, JS_DATE_AND_TIME},
                                         {"toLocaleDateString", to_string, 0, JS_DATE_ONLY},
                                         {"toLocaleTimeString", to_string, 0, JS_TIME_ONLY},
                                         {"toUTCString", to_string, 0, JS_UTC_DATE},
                                         {"toGMTString", to_string, 0, JS_UTC_DATE},
                                         {"toISOString", to_string, 0, JS_ISO_DATE},
                                         {"toJSON", to_json, 1, 0},
                                         {"valueOf", get_time, 0, 0},
                                         {"getTime", get_time, 0, 0},
                                         {"setTime", set_time, 1, 0},
                                         {"getTimezoneOffset", get_offset, 0, 0},
                                         {"getYear", get_year, 0, JS_YEAR},
                                         {"setYear", set_year, 1, JS_YEAR},
                                         {0}};
    const gc_value *prototype = &vm->roots.prototypes[TYPE_DATE];
    js_add_builtins(vm, js_add_constructor(vm, (js_builtin){"Date", construct, 7, 0}, prototype),
                    functions);
    js_add_builtins(vm, prototype, methods);
    add_accessors(vm, prototype, "");
    add_accessors(vm, prototype, "UTC");
}
