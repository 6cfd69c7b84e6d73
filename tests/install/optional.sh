# shellcheck shell=bash disable=SC2154 # check-install sets these
# Machines that lack some packages, or have versions that gclab cannot use.

# Lets pkg-config find these packages from now on, and no others but those offered before.
offer() {
    local name
    mkdir -p offered
    for name; do
        cp "$(env -u PKG_CONFIG_LIBDIR pkg-config --variable=pcfiledir "$name")/$name.pc" offered
    done
    export PKG_CONFIG_LIBDIR=$PWD/offered
}

# A bdwgc and a Google Benchmark that are found, but whose headers declare nothing.
offer_unusable_libraries() {
    mkdir -p unusable/{gc,benchmark}
    touch unusable/gc/{gc,gc_inline,gc_mark}.h unusable/benchmark/benchmark.h
    printf '%s\n' 'Name: gc' 'Description: gc' 'Version: 8.2.0' "Cflags: -I$PWD/unusable" \
        >offered/bdw-gc.pc
    printf '%s\n' 'add_library(benchmark::benchmark INTERFACE IMPORTED)' \
        "target_include_directories(benchmark::benchmark INTERFACE $PWD/unusable)" \
        >unusable/benchmarkConfig.cmake
}

configure_without_optional_packages() {
    offer yajl zlib glib-2.0 libpcre2-8 jansson
    cmake -S "$root" -B build -DCMAKE_CXX_COMPILER=NOTFOUND -DVALGRIND_HEADERS=OFF "$@"
}

check_whole_build_without_optional_packages_slowly() {
    configure_without_optional_packages -DGCLAB_COLLECTORS=cheney -DCMAKE_BUILD_TYPE=None
    cmake --build build --parallel 2
    build/gclab run list:length=10
    ends 2 'bdwgc is left out.*libgc-dev' build/gclab run list -c bdwgc
    ends 2 'immix is left out.*GCLAB_COLLECTORS' build/gclab run list -c immix
    ends 2 'JavaScript is left out.*libgmp-dev and libunistring-dev' build/gclab run js-fasta
    ends 2 'install valgrind' build/gclab cache list
    cmake --install build --prefix installed
    ends 2 'libbenchmark-dev' installed/bin/gclab-microbench
}

check_without_optional_packages() {
    offer yajl
    ends 1 'zlib1g-dev' cmake -S "$root" -B build
    configure_without_optional_packages >said
    says 'JavaScript is left out.*libgmp-dev and libunistring-dev' cat said
    says 'bdwgc is left out.*libgc-dev' cat build/generated/absent_collectors.inc
    cmake --build build --target gclab-microbench gcbench-bdwgc test-suite
    ends 2 'no C\+\+ compiler.*g\+\+ and libbenchmark-dev' build/gclab-microbench
    ends 2 'libgc-dev' build/bench/gcbench-bdwgc
    ends 8 'libcriterion-dev' ctest --test-dir build --output-on-failure

    # The same build folder notices what is installed later.
    offer gmp
    offer_unusable_libraries
    sed -i 's/8.2.0/8.0.6/' offered/bdw-gc.pc
    cmake build -Dbenchmark_DIR="$PWD/unusable" >said
    says 'bdwgc is left out.*too old.*libgc-dev 8.2' cat build/generated/absent_collectors.inc
    offer_unusable_libraries
    cmake build -Dbenchmark_DIR="$PWD/unusable" >said
    ends 1 '^0$' grep -c JavaScript said
    says 'bdwgc is left out.*does not compile.*libgc-dev' cat said
    says 'gclab-microbench is left out.*does not compile.*libbenchmark-dev' cat said
    says 'error' cat build/bdwgc.log
    ends 1 'bdwgc does not compile' cmake build -DGCLAB_WERROR=ON
}

# The functions of scripts/setup.sh, with a dpkg that lacks these packages.
install_as_if() {
    (cd absent && touch "$@")
    PATH=$PWD/bin "$BASH" -euo pipefail -c 'source scripts/setup.sh; install_run_packages'
}

check_installing_packages() {
    mkdir absent bin scripts unavailable
    cp "$root/scripts/setup.sh" scripts
    ln -s /usr/bin/{dirname,env,mkdir,tail} /bin/{rm,sh} bin
    cat >bin/dpkg-query <<'END'
#!/bin/sh
[ -e "absent/$4" ] || echo installed
END
    cat >bin/apt-get <<'END'
#!/bin/sh
echo "apt-get chatters about $*"
for word; do [ ! -e "unavailable/$word" ] || exit 100; done
for word; do rm -f "absent/$word"; done
END
    printf '#!/bin/sh\nexec "$@"\n' >bin/sudo
    chmod +x bin/{dpkg-query,apt-get,sudo}

    [[ $(install_as_if libgc-dev 2>&1) == 'Installing libgc-dev' ]]
    says 'chatters about install.* libgc-dev' cat build/install.log
    touch unavailable/libgc-dev
    says 'As root, run: .*recommends libgc-dev$' install_as_if libyajl-dev libgc-dev
    test ! -e absent/libyajl-dev
    [[ $(install_as_if libgc-dev 2>&1) == 'gclab goes on without the optional libgc-dev. To try again, delete '*packages ]]
    rm build/without-optional-packages
    says 'goes on without' install_as_if libgc-dev
    touch unavailable/libyajl-dev
    ends 1 'chatters about install' install_as_if libyajl-dev
    rm bin/sudo
    ends 1 'As root, run: .*apt-get install.* libyajl-dev libgc-dev$' install_as_if libyajl-dev
}
