/* scripts/check-includes, on this tree and on copies of it with a fault planted. */
#include "tests/support/command.h"

#define CHECK (SOURCE_DIR "/scripts/check-includes")

TestSuite(layers, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static const char *complaint_about(const char *file, const char *line) {
    const char *script =
        "here=$PWD; cd \"$0\"; cp -r heap collectors workloads traces harness bench packaging "
        "\"$here\"; chmod -R u+w \"$here\"; echo \"$2\" >>\"$here/$1\"";
    PROGRAM(0, "sh", "-c", script, SOURCE_DIR, file, line);
    return PROGRAM(1, CHECK, ".")->errors;
}

Test(layers, the_tree_passes) {
    PROGRAM(0, CHECK);
}

Test(layers, an_include_that_points_up_fails) {
    assert_contains(complaint_about("harness/run/survey.c", "#include \"harness/cli/cli.h\""),
                    "harness/run may not include harness/cli/cli.h");
    assert_contains(complaint_about("harness/results/measures.def", "#include \"../cli/cli.h\""),
                    "harness/results may not include harness/cli/cli.h");
    assert_contains(complaint_about("heap/heap.c", "#include <gclab/workload.h>"),
                    "heap may not include workloads/include/gclab/workload.h");
}

Test(layers, a_circle_within_a_folder_fails) {
    assert_contains(complaint_about("harness/results/comparison.c",
                                    "#include \"harness/results/comparison_set.h\""),
                    "loop");
}

Test(layers, printing_while_measuring_fails) {
    assert_contains(complaint_about("harness/run/survey.c", "note(\"hello\");"), "print nothing");
}
