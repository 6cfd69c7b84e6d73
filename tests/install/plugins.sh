# shellcheck shell=bash disable=SC2154,SC2046 # check-install sets these; pkg-config prints words
# Collectors and workloads from outside the tree.

# plug_in SOURCE.c OUTPUT.so [FLAG]...
plug_in() {
    cc -Wall -Wextra -Werror -DGC_PLUGIN="$1" -o "$2" "${@:3}" \
        $(pkg-config --cflags --libs gclab-plugin)
}

check_plugins_in_every_command() {
    cp "$(pkg-config --variable=examples gclab)"/{two_space,josephus}.c .
    plug_in two_space.c two_space.so
    plug_in josephus.c josephus.so
    local load=(--load two_space.so --load josephus.so) workload=josephus:people=500
    local both=("$workload" -c two-space "${load[@]}" --json)

    says '^  two-space ' gclab list "${load[@]}"
    says '^  josephus ' gclab list "${load[@]}"
    says '"outcome": ?"ok"' gclab run "${both[@]}" --heap 64K --verify
    says '"outcome": ?"ok"' gclab compare "${both[@]}" --heap 3x --runs 2 --heap-map 1 --out results
    says '"min_heap_bytes": ?[1-9]' gclab minheap "${both[@]}"
    says '"accesses": ?[1-9]' gclab faults "${both[@]}" --at 1 --heap 64K
    says '"instructions": ?[1-9]' gclab cache "${both[@]}" --heap 64K
    says '^two-space +ok' gclab check -c two-space "${load[@]}"
    # The manual takes it to real programs, which have weak maps.
    echo 'const key = {}; console.log(new WeakMap([[key, 1]]).get(key));' >weak.mjs
    says '"outcome": ?"ok"' gclab run weak.mjs --heap 1M -c two-space "${load[@]}" --json
    says two-space gclab report results --json "${load[@]}"
    says '"verdict"' gclab reproduce thesis/table5.3/ratio "${load[@]}" --json

    gclab faults tree:depth=3 -c two-space "${load[@]}" --steps --out steps
    says two-space cat steps/steps.html
    gclab record "$workload" -o josephus.trace "${load[@]}"
    says '"outcome": ?"ok"' gclab run josephus.trace -c two-space "${load[@]}" --json
    gclab compare "$workload" -c two-space "${load[@]}" --heap 64K --runs 2 \
        --emit-jobs jobs --out "$PWD/farm"
    mkdir elsewhere && (cd elsewhere && sh -e ../jobs)
    says '"collector_name": ?"two-space"' gclab report farm --json

    says '^allocate/two-space' gclab-microbench --load two_space.so --benchmark_min_time=0.001 \
        --benchmark_filter=^allocate/two-space
}

check_plugins_built_other_ways() {
    local accesses trace=(gclab faults tree:depth=8 --json)
    mkdir -p 'linux/my plug-ins'
    cp "$root/examples/two_space.c" 'linux/my plug-ins'
    PKG_CONFIG_PATH=$build plug_in 'linux/my plug-ins/two_space.c' uninstalled.so
    says '"accesses": ?[1-9]' "$build/gclab" "${trace[@]:1}" -c two-space --load uninstalled.so

    cc -shared -fPIC -I"$prefix/include" "$root/examples/two_space.c" -o plain.so
    says '"outcome": ?"ok"' gclab run tree:depth=8 -c two-space --load plain.so --json
    ends 2 'no traced build' "${trace[@]}" -c two-space --load plain.so

    # A built-in collector's source, changed only in its name, is a plug-in of its own.
    mkdir collectors
    sed 's/\.name = "link"/.name = "mine"/' \
        "$(pkg-config --variable=sources gclab-plugin)/collectors/link.c" >collectors/link.c
    printf '#include <gclab/plugin.h>\nGC_EXPORT_COLLECTOR(link);\n' >>collectors/link.c
    plug_in collectors/link.c mine.so
    accesses=$("${trace[@]}" -c link | grep -o '"accesses[^,]*,')
    says "$accesses" "${trace[@]}" -c mine --load mine.so
}

check_plugins_from_installed_parts() {
    local sources header
    sources=$(pkg-config --variable=sources gclab-plugin)
    while read -r header; do
        echo "#include \"$header\""
    done < <(cd "$sources" && find collectors -name '*.h' | sort -r) >parts.c
    cc -Wall -Wextra -Werror -fsyntax-only parts.c $(pkg-config --cflags gclab-plugin)

    cp "$(pkg-config --variable=examples gclab)/josephus.c" loading.c
    plug_in loading.c loading.so
    says '"outcome": ?"ok"' gclab run josephus:people=500 -c baker --load loading.so --heap 64K \
        --verify --stress 7 --json
    cc -shared -fPIC -I"$prefix/include" loading.c -o once.so
    ends 2 'needs a load barrier' gclab run josephus -c baker --load once.so
}

check_plugins_that_fail() {
    plug_in "$fixtures/faulty.c" future.so -DGC_INTERFACE_VERSION=999
    ends 2 'future.so.* interface version 999' gclab list --load future.so
    ends 2 'future.so.* interface version 999' gclab-microbench --load future.so

    plug_in "$fixtures/faulty.c" faulty.so
    local compare=(gclab compare tree:depth=8:rounds=50 --heap 64K --runs 1 --timeout 1s --json
        --load faulty.so)
    ends 1 '"outcome": ?"crashed"' "${compare[@]}" -c faulty:by=crashing,cheney --out crashed
    says '"outcome": ?"timeout"' "${compare[@]}" -c faulty:by=hanging,cheney --out hung
    says '"collector_name": ?"cheney".*"outcome": ?"ok"' cat crashed/runs.jsonl
    says '"collector_name": ?"cheney".*"outcome": ?"ok"' cat hung/runs.jsonl
}
