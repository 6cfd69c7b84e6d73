# shellcheck shell=bash disable=SC2154 # scripts/check-install sets root, build and prefix
# The installed command, its package, its manual page and its completion.

does_its_main_job() {
    "$1" compare tree:depth=10:rounds=20 -c cheney,bdwgc --heap 1M --runs 2 --out results
    says '<svg' cat results/plots/*.svg
    test -s results/index.html
}

check_command() {
    does_its_main_job gclab
}

check_program_with_imports() {
    mkdir -p node_modules/answer
    echo 'exports.answer = 42;' >node_modules/answer/index.js
    echo "import {answer} from 'answer'; console.log({answer});" >app.mjs
    says '^\{ answer: 42 \}$' gclab exec app.mjs
    says '"outcome": ?"ok"' gclab compare app.mjs -c cheney,baker --heap 1M --runs 2 --json
}

# With a stand-in for npm, so that it needs no network.
check_apps() {
    mkdir bin
    cat >bin/npm <<'END'
#!/bin/sh
test -s package-lock.json && mkdir -p node_modules/marked && : >node_modules/.package-lock.json
echo 'exports.marked = {parse: () => "ab"};' >node_modules/marked/index.js
END
    chmod +x bin/npm
    PATH=$PWD/bin:$PATH XDG_CACHE_HOME=$PWD says '100 characters' gclab exec app-marked:size=small
}

check_size_and_layouts() {
    (($(du -sb "$prefix" | cut -f1) < 50000000))
    says '"fixed_layout": ?false' gclab run tree:depth=8 --json
    says '"fixed_layout": ?false' gclab run tree:depth=8 -c two-space --json \
        --load "$(pkg-config --variable=examples gclab)/two_space.c"
}

# Debugging information aside, nothing installed may lead back to the checkout or the build.
check_no_build_paths() {
    cp -r "$prefix" copy
    find copy -type f \( -path '*/bin/*' -o -name '*.so' -o -name '*.a' \) \
        -exec strip --strip-debug {} +
    if grep -rlF -e "$root/" -e "$build/" -e "$scratch" copy; then
        return 1
    fi
}

check_deb() {
    keeping_manifest "$build" cpack --config "$build/CPackConfig.cmake" -B "$PWD" \
        -D CPACK_DEBIAN_COMPRESSION_TYPE=gzip -D CPACK_CMAKE_GENERATOR=Ninja # which builds nothing
    local needed
    for needed in gnuplot-nox libc6 libglib2.0-0 libgmp10 libjansson4 libyajl2 zlib1g libgc1; do
        says "$needed" dpkg-deb --field gclab_*.deb Depends
    done
    says 'valgrind.*npm' dpkg-deb --field gclab_*.deb Recommends
    dpkg-deb -x gclab_*.deb unpacked
    diff <(cd "$prefix" && find . -type f -printf '%f\n' | sort) \
        <(cd unpacked/usr && find . -type f -printf '%f\n' | sort)
    does_its_main_job unpacked/usr/bin/gclab
}

listed() {
    gclab list --json | sed -n "s/.*\"kind\": *\"$1\", *\"name\": *\"\([^\"]*\)\".*/\1/p"
}

commands() {
    gclab --help | sed -n 's/^  \([a-z]*\)  .*/\1/p'
}

flags_of() {
    gclab "$1" --help | sed -n 's/^  \(-., \)\?\(--[a-z0-9-]*\).*/\2/p'
}

check_manual_page() {
    MANWIDTH=100 man --warnings -M "$prefix/share/man" gclab >page 2>warnings
    diff /dev/null warnings
    local name
    for name in $(commands) $(listed collector) $(listed workload) $(flags_of compare); do
        says "^ +(-., )?$name( |$)" cat page
    done
    says "^gclab $(pkg-config --modversion gclab) " cat page
}

# Prints what Tab offers at the end of a line.
offered() {
    local COMP_LINE=$1 COMP_POINT=${#1} COMP_WORDBREAKS=$' \t\n"\'><=;|&(:' COMPREPLY
    : "$COMP_LINE" "$COMP_POINT" "$COMP_WORDBREAKS"
    _gclab || true
    printf '%s\n' "${COMPREPLY[@]}" | sort -u
}

# offers LINE [WORD]...
offers() {
    diff <(printf '%s\n' "${@:2}" | sort) <(set +e && trap - ERR && offered "$1")
}

# shellcheck disable=SC2046 # lists of plain words
check_completion() {
    local script=$prefix/share/bash-completion/completions/gclab
    shellcheck "$script"
    # shellcheck source=/dev/null
    source "$script"
    offers 'gclab ' $(commands) --help --version
    offers 'gclab compare -' $(flags_of compare)
    offers 'gclab run tree -c ' $(listed collector)
    offers 'gclab run ' $(listed workload) thesis thesis-js apps
    offers 'gclab compare tree -c cheney,mark' cheney,mark-sweep
    offers 'gclab run tree --collector=che' cheney
    offers 'gclab run tree:depth=4:ar' arity=
    offers 'gclab run tree -c reservation:order=' reverse forward
    offers 'gclab reproduce c' cesp crowbar
    offers 'gclab reproduce icot/table1/ch' icot/table1/cheney
    offers 'gclab run tree --heap '
    offers 'gclab run :'
    mkdir 'my results' && touch 'my file.so'
    offers 'gclab report my\ ' 'my results'
    offers 'gclab list --load my' 'my results' 'my file.so'
}
