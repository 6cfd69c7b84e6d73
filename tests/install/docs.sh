# shellcheck shell=bash disable=SC2154 # scripts/check-install sets root and build
# scripts/check-docs and check-links must fail on each kind of broken page, and name the place.

# page NAME TAG TEXT [TAG TEXT]...
page() {
    # shellcheck disable=SC2016 # fences
    printf '```%s\n%s\n```\n' "${@:2}" >"$1.md"
}

check_broken_pages() {
    page good 'text file=a/b' hello sh 'cat a/b' 'text output' hello 'sh long' 'sleep 1000'
    page early_failure sh true sh $'gclab run no-such-workload\ntrue'
    page in_a_pipe sh 'false | cat'
    page wrong_output sh 'echo 1' 'text output' 2
    page long_syntax 'sh long' 'echo "unclosed'
    page long_flag 'sh long' 'gclab compare thesis --no-such-flag >out'
    page unknown_tag 'sh lung' true
    echo '```sh' >unclosed.md

    ends 1 '^7 failed$' "$root/scripts/check-docs" "$build" ./*.md
    ends 1 'early_failure.md:4: status 2 from: gclab run no-such' \
        "$root/scripts/check-docs" "$build" early_failure.md
    says '^ok' "$root/scripts/check-docs" "$build" good.md
}

# shellcheck disable=SC2016 # Markdown's backquotes
check_broken_links() {
    mkdir folder
    printf '%s\n' '# The `gc` heap, 1.5x' '## Again' '## Again' '```' '# comment' '```' >folder/to.md
    printf '%s\n' '# Top' '[a](folder/to.md#the-gc-heap-15x) [b](folder/to.md#again-1) [c](#top)' \
        '[d](folder) [e](https://example.org/none) `f[0](x)`' >good.md
    "$root/scripts/check-links" good.md

    local target
    for target in none.md '#none' folder/to.md#none folder/to.md#comment; do
        printf '%s\n' '# Top' "[a](#top) and [b]($target)" >bad.md
        ends 1 "^bad.md:2: broken link: $target\$" "$root/scripts/check-links" bad.md
    done
}
