# shellcheck shell=bash
# Sourced by the other scripts: installing what is missing, and building.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Debian's and Ubuntu's names. A|B is satisfied by either, and installs A.
required_packages=(gcc libc6-dev make cmake 'pkgconf|pkg-config' libglib2.0-dev libjansson-dev
    libyajl-dev zlib1g-dev)
run_packages=("${required_packages[@]}" libgc-dev libgmp-dev libunistring-dev g++ lld
    libbenchmark-dev 'gnuplot-nox|gnuplot-x11|gnuplot-qt' valgrind)
# shellcheck disable=SC2034 # for scripts/test and .ci/run
test_packages=("${run_packages[@]}" libcriterion-dev gdb parallel nodejs npm default-jdk-headless)

is_installed() {
    local name
    for name in ${1//|/ }; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed* ]] && return
    done
    # moreutils has another program called parallel.
    [[ $1 != parallel ]] && command -v "${1/%nodejs/node}" >/dev/null
}

as_root() {
    if [[ $EUID == 0 ]]; then "$@"; else sudo "$@"; fi
}

missing_packages() {
    local package
    for package; do
        is_installed "$package" || echo "${package%%|*}"
    done
}

# logged LOG WHAT COMMAND...
# Quiet unless it fails, and never on standard output, which may be carrying JSON.
logged() {
    mkdir -p "$(dirname "$1")"
    "${@:3}" >"$1" 2>&1 && return
    tail -n 60 "$1" >&2
    echo "$2 failed. The whole log is $1" >&2
    return 1
}

# One sudo, so one password, which it asks for on the terminal and not in the log. The update may
# fail for a source that has none of these packages. If apt cannot find one package it installs
# none, so then each is tried alone.
apt_install() {
    # shellcheck disable=SC2016 # for the inner shell
    as_root env DEBIAN_FRONTEND=noninteractive sh -c '
        add() { apt-get install -y -q --no-install-recommends "$@"; }
        apt-get update -q
        add -o DPkg::Lock::Timeout=120 "$@" && exit
        status=0
        for package; do add "$package" || status=1; done
        exit $status' sh "$@" </dev/null
}

install_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        [[ -e $root/build/gclab ]] ||
            echo "This is not Debian or Ubuntu. Install your system's ${*%%|*}" >&2
        return 0
    fi
    local missing
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]})) || return 0
    if [[ $EUID == 0 ]] || command -v sudo >/dev/null; then
        echo "Installing ${missing[*]}" >&2
        logged "$root/build/install.log" Installing apt_install "${missing[@]}" && return
        mapfile -t missing < <(missing_packages "${missing[@]}")
        ((${#missing[@]})) || return 0 # apt failed over some other package
    else
        echo "Some packages are missing, and there is no sudo to install them with." >&2
    fi
    echo "As root, run: apt-get update && apt-get install --no-install-recommends ${missing[*]}" >&2
    return 1
}

# Someone who cannot install packages still gets the parts that need none of them, and is not asked
# for a password on every run.
install_run_packages() {
    local missing gave_up=$root/build/without-optional-packages
    if [[ ! -e $gave_up || $(missing_packages "${required_packages[@]}") ]]; then
        install_packages "${run_packages[@]}" && return
        [[ -z $(missing_packages "${required_packages[@]}") ]] || return 1
        mkdir -p "$root/build" && : >"$gave_up"
    fi
    mapfile -t missing < <(missing_packages "${run_packages[@]}")
    ((${#missing[@]} == 0)) ||
        echo "gclab goes on without the optional ${missing[*]}. To try again, delete $gave_up" >&2
}

configure_and_build() {
    cmake -S "$root" -B "$1" "${@:3}" &&
        cmake --build "$1" --target "$2" \
            --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}"
}

# build FOLDER TARGET [CMAKE OPTION]...
build() {
    [[ -e $1/gclab ]] || echo "Building in $1, which takes a few minutes. The log is $1/build.log" >&2
    logged "$1/build.log" "The build" configure_and_build "$@"
}

# Prints the script's opening comment, as its help, and exits with that status.
usage() {
    sed -n '2,/^[^#]/s/^# \?//p' "$0" >&$(($1 ? 2 : 1))
    exit "$1"
}

# Sets `quickjs` to the engine that is the yardstick. Debian 12 has none, and conda-forge does.
install_quickjs() {
    local prefix=$root/build/quickjs
    quickjs=$prefix/bin/qjs
    [[ ! -x $quickjs ]] || return 0
    if ! command -v micromamba >/dev/null; then
        quickjs=$(command -v qjs) && return
        echo "QuickJS is missing. Put qjs on the PATH, or micromamba, which can install it." >&2
        return 1
    fi
    echo "Installing QuickJS in $prefix" >&2
    logged "$root/build/install.log" Installing \
        micromamba create -y -p "$prefix" --override-channels -c conda-forge quickjs=2025.09.13
}

# Sets `engine` to the given command or, with none, to `exec` of a gclab that it builds.
choose_engine() {
    engine=("$@")
    if [[ ${1-} == quickjs ]]; then
        install_quickjs
        # shellcheck disable=SC2034 # for the caller
        engine[0]=$quickjs
    fi
    ((${#engine[@]} == 0)) || return 0
    install_run_packages
    build "$root/build" gclab
    engine=("$root/build/gclab" exec)
}

# fetch_apps EMPTY_FOLDER: builds gclab, has it fetch them there, and sets `apps` to their folder.
fetch_apps() {
    install_run_packages
    install_packages nodejs npm
    build "$root/build" gclab
    XDG_CACHE_HOME=$1 "$root/build/gclab" exec app-marked:size=small >/dev/null
    # shellcheck disable=SC2034 # for the caller
    apps=$(echo "$1"/gclab/apps/*)
}
