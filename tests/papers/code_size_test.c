/* The thesis's build-time choice of collector, and the sizes that table 5.3 reports. */
#include <math.h>

#include "gclab/gclab.h"
#include "harness/papers/parts/thesis.h"
#include "tests/support/command.h"

TestSuite(code_size, .init = enter_temporary_folder, .fini = leave_temporary_folder);

Test(code_size, the_parts_add_up_to_the_library) {
    if (isnan(code_size("heap")) || !program_is_installed("size"))
        cr_skip_test("this build has no code sizes");
    double sum = code_size("heap");
    for (const gc_collector *const *one = gc_all_collectors; *one; one++)
        sum += code_size((*one)->name);
    const char *library = BUILD_DIR "/libgclab.a";
    const char *line = strstr(PROGRAM(0, "size", "-B", "-t", library)->output, "(TOTALS)");
    cr_assert_not_null(line);
    while (line[-1] != '\n')
        line--;
    char *data;
    double code = strtod(line, &data);
    cr_assert_eq(sum, code + strtod(data, NULL));
    cr_assert(isnan(code_size("absent")));
}

Test(code_size, a_single_collector_build_leaves_the_others_out) {
    const char *compiler = "-DCMAKE_C_COMPILER=" C_COMPILER;
    PROGRAM(0, CMAKE_PROGRAM, "-S", SOURCE_DIR, "-B", "alone", "-G", GENERATOR, compiler,
            "-DCMAKE_BUILD_TYPE=Debug", "-DGCLAB_TOOL=OFF", "-DGCLAB_COLLECTORS=mark-sweep");
    PROGRAM(0, CMAKE_PROGRAM, "--build", "alone", "--target", "gclab_library");
    const char *symbols = PROGRAM(0, "nm", "--defined-only", "alone/libgclab.a")->output;
    assert_contains(symbols, " gc_collector_mark_sweep\n");
    for (const gc_collector *const *one = gc_all_collectors; *one; one++) {
        const char *symbol = format_string(" gc_collector_%s\n", (*one)->name);
        for (char *hyphen; (hyphen = strchr(symbol, '-'));)
            *hyphen = '_';
        if (!g_str_equal((*one)->name, "mark-sweep"))
            assert_lacks(symbols, symbol);
    }
    assert_lacks(symbols, "semispace");
}
