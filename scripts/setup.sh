# shellcheck shell=bash
# Sourced by the other scripts: installing what is missing, and building.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Debian's and Ubuntu's names. A|B is satisfied by either, and installs A.
run_packages=(gcc g++ libc6-dev make cmake 'pkgconf|pkg-config' libyajl-dev zlib1g-dev libgc-dev
    libpcre2-dev libunistring-dev libbenchmark-dev 'gnuplot-nox|gnuplot-x11|gnuplot-qt' valgrind)
# shellcheck disable=SC2034 # for scripts/test and .ci/run
test_packages=("${run_packages[@]}" libcriterion-dev parallel nodejs default-jdk-headless)

is_installed() {
    local name
    for name in ${1//|/ }; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed* ]] && return
    done
    command -v "${1/%nodejs/node}" >/dev/null
}

as_root() {
    if [[ $EUID == 0 ]]; then "$@"; else sudo "$@"; fi
}

install_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        [[ -e $root/build/gclab ]] ||
            echo "This is not Debian or Ubuntu. Install your system's ${*%%|*}" >&2
        return 0
    fi
    local package missing=()
    for package; do
        is_installed "$package" || missing+=("${package%%|*}")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    if ! { as_root apt-get update -qq &&
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "${missing[@]}"; } >&2; then
        echo "Could not install them. As root, run: apt-get install ${missing[*]}" >&2
        return 1
    fi
}

# build FOLDER TARGET [CMAKE OPTION]...
# Quiet unless it fails, and never on standard output, which may be carrying JSON.
build() {
    local folder=$1 target=$2 log
    shift 2
    [[ -e $folder/gclab ]] || echo "Building in $folder" >&2
    mkdir -p "$folder"
    log=$folder/build.log
    if ! { cmake -S "$root" -B "$folder" "$@" &&
        cmake --build "$folder" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "$target"; } \
        >"$log" 2>&1; then
        tail -n 60 "$log" >&2
        echo "The build failed. The whole log is $log" >&2
        return 1
    fi
}

# Prints the script's opening comment, as its help, and exits with that status.
usage() {
    sed -n '2,/^[^#]/s/^# \?//p' "$0" >&$(($1 ? 2 : 1))
    exit "$1"
}

# Sets `engine` to the given command or, with none, to `exec` of a gclab that it builds.
choose_engine() {
    # shellcheck disable=SC2034 # for the caller
    engine=("$@")
    ((${#engine[@]} == 0)) || return 0
    install_packages "${run_packages[@]}"
    build "$root/build" gclab
    engine=("$root/build/gclab" exec)
}
