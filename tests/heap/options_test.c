#include "tests/heap/heaps.h"

Test(options, sizes_as_people_type_them) {
    const struct {
        const char *text;
        uint64_t bytes;
    } sizes[] = {{"65536", 65536}, {"64K", 65536},       {"1.5M", 1572864}, {"10MB", 10485760},
                 {"1g", 1U << 30}, {"10 MiB", 10485760}, {".5k", 512},      {"7B", 7},
                 {"4096.0", 4096}, {"0.1M", 104857},     {"2T", 2ULL << 40}};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        uint64_t bytes = 0, again = 0;
        char text[32];
        cr_assert(gc_parse_size(sizes[i].text, &bytes, NULL), "%s", sizes[i].text);
        cr_assert_eq(bytes, sizes[i].bytes, "%s", sizes[i].text);
        gc_format_size(bytes, text, sizeof text);
        cr_assert(gc_parse_size(text, &again, NULL) && again == bytes, "%s", text);
    }
}

Test(options, bad_sizes_name_their_cause) {
    const char *cases[][2] = {{"0", "zero"},
                              {"0.0001K", "zero"},
                              {"-4K", "negative"},
                              {"17179869185G", "overflows"},
                              {"99999999999999999999", "overflows"},
                              {"", "not a size"},
                              {"K", "not a size"},
                              {"1e6", "not a size"},
                              {"2.5", "did you mean 2.5K or 2.5M?"},
                              {"65.536", "whole number of bytes"},
                              {"1.000B", "whole number of bytes"},
                              {"4Q", "not a size"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        uint64_t bytes;
        gc_error error;
        cr_assert_not(gc_parse_size(cases[i][0], &bytes, &error), "%s", cases[i][0]);
        cr_assert(strstr(error.message, cases[i][1]), "%s", error.message);
    }
}

Test(options, a_switch_takes_every_usual_word) {
    const char *const words[] = {"off", "on", "false", "true", "No", "YES", "0", "1"};
    gc_option option = {.kind = GC_OPTION_CHOICE};
    int64_t value;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        option.choices = "off|on";
        cr_expect(gc_parse_option(&option, words[i], &value, NULL) && value == (int64_t)i % 2);
        option.choices = "yes|no";
        cr_expect(gc_parse_option(&option, words[i], &value, NULL) && value != (int64_t)i % 2);
        option.choices = "slots|cards";
        cr_expect_not(gc_parse_option(&option, words[i], &value, NULL));
    }
    option.choices = "off|on";
    cr_expect_not(gc_parse_option(&option, "2", &value, NULL));
}

Test(options, a_spec_is_written_back_with_every_option) {
    gc_args args;
    char spec[128];
    const gc_collector *immix = gc_find_collector("immix:line=0.25k", &args, NULL);
    gc_format_spec(immix->name, immix->options, &args, spec, sizeof spec);
    cr_assert_str_eq(spec, "immix:block=auto:line=256");
    cr_assert_eq(gc_find_collector(spec, &args, NULL), immix);
}

Test(options, mistakes_are_explained) {
    const char *cases[][2] = {{"cheny", "did you mean 'cheney'"},
                              {"reservation:ordre=forward", "did you mean 'order'"},
                              {"reservation:order=foward", "did you mean 'forward'"},
                              {"reservation:order", "needs a value"},
                              {"cheney:page=4", "takes none"},
                              {"immix:line=96", "power of two"},
                              {"immix:line=4K", "between 16 and 512"},
                              {"incremental:step=1:step=2", "twice"},
                              {"incremental:step=1.5", "whole number"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        gc_error error;
        cr_assert_null(gc_heap_open(cases[i][0], 65536, &error), "%s", cases[i][0]);
        cr_assert(strstr(error.message, cases[i][1]), "%s", error.message);
    }
}

Test(options, a_heap_that_cannot_be_had_is_refused) {
    gc_error error;
    cr_assert_null(gc_heap_open("cheney", (size_t)1 << 60, &error));
    cr_assert(strstr(error.message, "cannot map"), "%s", error.message);
    cr_assert_null(gc_heap_open("cheney", 0, &error));
}

Test(options, times_and_fractions_read_back_as_they_are_shown) {
    const gc_option time = {.name = "pause", .kind = GC_OPTION_TIME, .min = 1, .max = 1000000000},
                    fraction = {.name = "young", .kind = GC_OPTION_FRACTION, .max = GC_WHOLE};
    const struct {
        const gc_option *option;
        const char *text;
        int64_t value; /* or -1 if it is refused */
    } cases[] = {{&time, "200us", 200000}, {&time, "1.5ms", 1500000},  {&time, "2s", -1},
                 {&time, "5", -1},         {&fraction, "25%", 250000}, {&fraction, "0.125", 125000},
                 {&fraction, "0", 0},      {&fraction, "25", -1},      {&fraction, "half", -1}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        int64_t value = -1, again;
        char text[32];
        bool read = gc_parse_option(cases[i].option, cases[i].text, &value, NULL);
        cr_assert_eq(read ? value : -1, cases[i].value, "%s", cases[i].text);
        if (!read)
            continue;
        gc_format_option(cases[i].option, value, text, sizeof text);
        cr_assert(gc_parse_option(cases[i].option, text, &again, NULL) && again == value, "%s",
                  text);
    }
}
