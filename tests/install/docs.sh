# shellcheck shell=bash disable=SC2154 # scripts/check-install sets root and build
# scripts/check-docs must fail on each kind of broken page, and name the block.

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
