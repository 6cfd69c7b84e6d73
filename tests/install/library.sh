# shellcheck shell=bash disable=SC2154,SC2046 # check-install sets these; pkg-config prints words
# libgclab, by each of the ways that a program can get it.

check_headers() {
    local header strict=(-Wall -Wextra -Wconversion -Wpedantic -Werror -fsyntax-only)
    for header in "$root"/*/include/gclab/*.h; do
        echo "#include <gclab/${header##*/}>" >"${header##*/}.c"
    done
    cc -std=c11 "${strict[@]}" $(pkg-config --cflags gclab) ./*.c
    c++ -std=c++11 -x c++ "${strict[@]}" $(pkg-config --cflags gclab) ./*.c
}

check_pkg_config() {
    local examples
    examples=$(pkg-config --variable=examples gclab)
    says '^-I[^ ]+ +-L[^ ]+ -lgclab -pthread *$' pkg-config --cflags --libs gclab
    cc "$examples/embed.c" -o embed $(pkg-config --cflags --libs gclab)
    says 'the sum is 5050 after [1-9]' ./embed immix
    c++ "$fixtures/host.cc" -o host $(pkg-config --cflags --libs gclab-recording gclab-workloads)
    says '^100 cells$' ./host
    cc "$fixtures/one_workload.c" -o one $(pkg-config --cflags --libs gclab-workloads)
    ./one

    export PKG_CONFIG_PATH=$build
    cc "$root/examples/embed.c" -o uninstalled $(pkg-config --cflags --libs gclab)
    says 'the sum is 5050' ./uninstalled
}

check_examples() {
    local examples
    examples=$(pkg-config --variable=examples gclab)
    cmake -S "$examples" -B .
    cmake --build . --parallel 2
    says 'the sum is 5050' ./embed
    ./queue >queue.trace
    gclab run queue.trace
    "$(find . -type f -name lisp)" --record deriv.trace "$examples/lisp/programs/deriv.lisp"
    gclab run deriv.trace
    says '"result": ?31,' gclab run josephus:people=41:step=3 -c two-space --json \
        --load josephus.so --load two_space.so
    says '"frames_needed": ?[1-9]' gclab faults tree:depth=8 -c two-space --load two_space.so --json
    (($(wc -l <"$root/examples/two_space.c") < 120))
}

# parent/CMakeLists.txt and parent/main.c fail if anything of gclab's build reaches them.
check_parent_projects() {
    local way
    for way in package subdirectory fetch; do
        cmake -S "$fixtures/parent" -B $way -DWAY=$way -DGCLAB_SOURCE="$root" \
            -DGCLAB_COLLECTORS=cheney -DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON
        test ! -e $way/compile_commands.json
    done
    for way in package fetch; do # FetchContent ends in add_subdirectory
        cmake --build $way --parallel 2
        $way/parent
    done
    cmake --install fetch --prefix installed
    test ! -e installed
}

# recorder.h must still build there, which the recorder's own tests check on a Cortex-M0.
check_32_bits() {
    local target=(arm-none-eabi-gcc) header
    [[ $(uname -m) != x86_64 ]] || target=(cc -m32)
    for header in gclab mutator collector workload plugin; do
        echo "#include <gclab/$header.h>" >one.c
        ends 1 'needs a 64-bit target' "${target[@]}" -ffreestanding -fsyntax-only one.c \
            $(pkg-config --cflags gclab)
    done
    CC=${target[*]} ends 1 'needs a 64-bit target' cmake -S "$root" -B build \
        -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY
}
