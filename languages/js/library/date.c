/* Date (21.4). Local time is UTC, since a program may not see the environment. */
#include "languages/js/library/clock.h"
#include "languages/js/library/library.h"
#include "languages/js/library/locales.h"
#include "languages/js/text/dates.h"
#include "languages/program.h"

#include <math.h>
#include <time.h>

double js_now(js_vm *vm) {
    if (vm->program->measured)
        return JS_MEASURED_START + (double)vm->clock_reads++ + vm->waited;
    struct timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    return (double)time.tv_sec * 1000 + (double)time.tv_nsec / 1e6 + vm->waited;
}

static double now(js_vm *vm) {
    return js_clip_time(js_now(vm));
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
    ARG(0) = js_number(vm, time);
    gc_value date = js_new_this(vm, call, TYPE_DATE, CLASS_Date);
    js_set_slot(vm, date, JS_PRIMITIVE, ARG(0));
    return date;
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
    if (!js_has_type(THIS, TYPE_DATE))
        js_throw_type_error(vm, "this is not a Date object.");
    return js_slot(vm, THIS, JS_PRIMITIVE);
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
        js_throw_range_error(vm, "Invalid time value");
    return formatted(vm, time, (js_date_style)call.variant);
}

static gc_value to_locale_string(js_vm *vm, js_call_site call) {
    if (isnan(this_time(vm, call)) || (js_is_usual_locale(vm, &ARG(0)) && ARG(1) == JS_UNDEFINED))
        return to_string(vm, call);
    const char *formatter = call.variant == JS_LOCALE_DATE   ? "formatDate"
                            : call.variant == JS_LOCALE_TIME ? "formatTime"
                                                             : "formatDateAndTime";
    return js_call_locales(vm, formatter, get_time(vm, call), &ARG(0));
}

static gc_value to_json(js_vm *vm, js_call_site call) {
    THIS = js_to_object(vm, THIS);
    gc_value time = js_to_primitive(vm, THIS, JS_PREFER_NUMBER);
    if (js_is_number(time) && !isfinite(js_number_value(time)))
        return JS_NULL;
    gc_value key = js_key(vm, "toISOString");
    return js_invoke(vm, THIS, key, 0, NULL);
}

static gc_value to_primitive(js_vm *vm, js_call_site call) {
    js_need_object(vm, call, THIS);
    js_text hint =
        js_text_of(vm, js_is_string(ARG(0)) ? js_flatten(vm, ARG(0)) : vm->roots.empty_string);
    bool is_number = js_text_is(hint, "number");
    if (!is_number && !js_text_is(hint, "string") && !js_text_is(hint, "default"))
        js_throw_type_error(vm, "Invalid hint: %s", js_describe(vm, ARG(0)));
    return js_ordinary_to_primitive(vm, THIS, is_number ? JS_PREFER_NUMBER : JS_PREFER_STRING);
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
#define FIELDS_FROM(first) (((first) < JS_HOURS ? JS_HOURS : JS_WEEKDAY) - (first))

static gc_value set_fields(js_vm *vm, js_call_site call) {
    size_t first = (size_t)call.variant;
    double fields[JS_DATE_FIELDS], time = this_time(vm, call);
    js_split_time(first == JS_YEAR && isnan(time) ? 0 : time, fields);
    for (size_t i = 0; i == 0 || (i < call.count && i < FIELDS_FROM(first)); i++)
        fields[first + i] = js_number_of(vm, ARG(i));
    return isnan(time) && first != JS_YEAR ? js_number(vm, time)
                                           : store_time(vm, call, js_make_time(fields));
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

static void finish(js_vm *vm, const gc_value *prototype, const gc_value *constructor) {
    static const js_builtin conversion = METHOD("[Symbol.toPrimitive]", to_primitive, 1);
    (void)constructor;
    js_add_value(vm, prototype, conversion.name, js_new_native(vm, &conversion, JS_ABSENT),
                 JS_CONFIGURABLE);
}

static const js_builtin statics[] = {METHOD("now", date_now, 0), METHOD("parse", parse, 1),
                                     METHOD("UTC", utc, 7), END_OF_LIST};

static const js_builtin methods[] = {
    METHOD("toString", to_string, 0, JS_DATE_AND_TIME),
    METHOD("toDateString", to_string, 0, JS_DATE_ONLY),
    METHOD("toTimeString", to_string, 0, JS_TIME_ONLY),
    METHOD("toLocaleString", to_locale_string, 0, JS_LOCALE_DATE_AND_TIME),
    METHOD("toLocaleDateString", to_locale_string, 0, JS_LOCALE_DATE),
    METHOD("toLocaleTimeString", to_locale_string, 0, JS_LOCALE_TIME),
    METHOD("toUTCString", to_string, 0, JS_UTC_DATE),
    ALIAS("toGMTString"),
    METHOD("toISOString", to_string, 0, JS_ISO_DATE),
    METHOD("toJSON", to_json, 1),
    METHOD("valueOf", get_time, 0),
    METHOD("getTime", get_time, 0),
    METHOD("setTime", set_time, 1),
    METHOD("getTimezoneOffset", get_offset, 0),
    METHOD("getDay", get_field, 0, JS_WEEKDAY),
    METHOD("getUTCDay", get_field, 0, JS_WEEKDAY),
    METHOD("getYear", get_year, 0, JS_YEAR),
    METHOD("setYear", set_year, 1, JS_YEAR),
    END_OF_LIST};

#define FIELD(word, field)                                                                         \
    METHOD("get" word, get_field, 0, field), METHOD("getUTC" word, get_field, 0, field),           \
        METHOD("set" word, set_fields, FIELDS_FROM(field), field),                                 \
        METHOD("setUTC" word, set_fields, FIELDS_FROM(field), field)

static const js_builtin of_fields[] = {FIELD("FullYear", JS_YEAR),
                                       FIELD("Month", JS_MONTH),
                                       FIELD("Date", JS_DAY),
                                       FIELD("Hours", JS_HOURS),
                                       FIELD("Minutes", JS_MINUTES),
                                       FIELD("Seconds", JS_SECONDS),
                                       FIELD("Milliseconds", JS_MILLISECONDS),
                                       END_OF_LIST};

const js_class js_class_Date = {.constructor = CONSTRUCTOR("Date", construct, 7),
                                .methods = {methods, of_fields},
                                .statics = {statics},
                                .finish = finish};
