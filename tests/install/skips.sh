# shellcheck shell=bash disable=SC2154 # scripts/check-install sets root
# scripts/test must show a skipped test as skipped, with the reason, and never count it as passed.

# suite NAME TEST...
suite() {
    mkdir -p "tests/$1"
    echo "gclab_test_suite($1)" >"tests/$1/CMakeLists.txt"
    printf '%s\n' '#include <criterion/criterion.h>' "${@:2}" >"tests/$1/$1_test.c"
}

# shellcheck disable=SC2016 # for the inner shell
run_suites() {
    "$BASH" -euo pipefail -c 'source "$0"; run_tests build "$@"' "$root/scripts/setup.sh" "$@"
}

check_skipped_tests() {
    suite partly 'Test(partly, runs) { cr_assert(1); }' \
        'Test(partly, waits) { cr_skip_test("it takes 99 cores"); }'
    suite wholly 'Test(wholly, waits) { cr_skip_test("a tool is missing"); }'
    suite broken 'Test(broken, fails) { cr_expect(0); cr_skip_test("too late"); }'
    mkdir tests/unbuilt
    echo 'gclab_leave_out_tests(unbuilt "a library is missing" libsome-dev)' >tests/unbuilt/CMakeLists.txt
    cp "$root/tests/CMakeLists.txt" tests
    printf '%s\n' 'cmake_minimum_required(VERSION 3.22)' 'project(skips C)' 'find_package(PkgConfig)' \
        "include(\"$root/cmake/optional.cmake\")" 'enable_testing()' \
        'add_subdirectory(tests)' >CMakeLists.txt
    cmake -S . -B build && cmake --build build

    ends 8 '^1 passed, 3 skipped, and some FAILED$' run_suites
    run_suites -E broken >said
    says '^1 passed, 3 skipped, and none failed$' tail -n 1 said
    says '^SKIPPED partly::waits: it takes 99 cores$' cat said
    says '^SKIPPED unbuilt.*a library is missing.*libsome-dev' cat said
    says '^2$' grep -cE '(wholly|unbuilt) \.+\*+Skipped' said
    ends 1 '^0$' grep -c '100%' said
    says '^1 passed, 1 skipped' run_suites -R partly
}
