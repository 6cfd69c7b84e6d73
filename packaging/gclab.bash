# shellcheck shell=bash
# Bash completion for gclab. The build fills in these tables from the command's own.

# Each command's flags, and what it calls its arguments.
declare -gA _gclab_commands=(
    # @completion_commands@
)
declare -gA _gclab_arguments=(
    # @completion_arguments@
)
# What each flag calls its value.
declare -gA _gclab_flags=(
    # @completion_flags@
)
# What may follow each name, after a colon.
declare -gA _gclab_collectors=(
    # @completion_collectors@
)
declare -gA _gclab_workloads=(
    # @completion_workloads@
)

declare -ga _gclab_claims=(
    # @completion_claims@
)

# The helpers share _gclab's variables: `word` is the part being completed, and `stem` is what
# comes before it in the same argument.

_gclab_offer() {
    local candidate
    for candidate; do
        [[ $candidate == "$word"* ]] && offers+=("$stem$candidate")
    done
}

# Takes -f for files or -d for folders.
_gclab_offer_paths() {
    local path
    while IFS= read -r path; do
        offers+=("$stem$path")
        compopt -o filenames 2>/dev/null
    done < <(compgen "$1" -- "$word")
}

# Moves all of `word` up to the last such character into `stem`.
_gclab_skip_past() {
    local rest=${word##*"$1"}
    stem+=${word%"$rest"}
    word=$rest
}

# NAME:key=value:key=value, from the table of that name.
_gclab_offer_spec() {
    local -n table=$1
    local settings
    if [[ $word != ?*:* ]]; then
        _gclab_offer "${!table[@]}"
        return
    fi
    read -ra settings <<<"${table[${word%%:*}]-}"
    _gclab_skip_past :
    _gclab_offer "${settings[@]}"
}

# PAPER/CLAIM, a component at a time.
_gclab_offer_claim() {
    local claim rest
    for claim in "${_gclab_claims[@]}"; do
        rest=${claim#"$word"}
        [[ $claim == "$word"* ]] && offers+=("$word${rest%%/*}")
    done
    compopt -o nospace 2>/dev/null
}

_gclab_offer_value() {
    case ${_gclab_flags[$1]-} in
    A*)
        _gclab_skip_past ,
        _gclab_offer_spec _gclab_collectors
        ;;
    *FILE*) _gclab_offer_paths -f ;;
    DIR) _gclab_offer_paths -d ;;
    esac
}

_gclab_offer_argument() {
    case ${_gclab_arguments[$1]-} in
    workload)
        [[ $word && $word != *:* ]] && _gclab_offer_paths -f
        _gclab_offer_spec _gclab_workloads
        ;;
    program)
        _gclab_offer_paths -f
        [[ $word == js-* ]] && _gclab_offer_spec _gclab_workloads
        ;;
    claim) _gclab_offer_claim ;;
    *folder) _gclab_offer_paths -d ;;
    esac
}

_gclab() {
    # COMP_WORDS is split at colons and equals signs too, so the line is split afresh. Without -r,
    # a space after a backslash stays in its word.
    local line=${COMP_LINE:0:COMP_POINT} words word='' stem='' offers=() command='' each
    # shellcheck disable=SC2162
    read -a words <<<"$line"
    if [[ $line != *[^\\][[:space:]] ]]; then
        word=${words[-1]}
        unset 'words[-1]'
    fi
    for each in "${words[@]:1}"; do
        [[ ${_gclab_commands[$each]-} ]] && command=$each && break
    done

    local whole=$word
    if [[ ${_gclab_flags[${words[-1]}]-} ]]; then
        _gclab_offer_value "${words[-1]}"
    elif [[ $word == --*=* ]]; then
        stem=${word%%=*}= word=${word#*=}
        _gclab_offer_value "${stem%=}"
    elif [[ ! $command ]]; then
        _gclab_offer "${!_gclab_commands[@]}" --help --version
    elif [[ $word == -* ]]; then
        read -ra words <<<"${_gclab_commands[$command]}"
        _gclab_offer "${words[@]}"
    else
        _gclab_offer_argument "$command"
    fi

    # Readline replaces only what follows the last of its own separators.
    local separators=${COMP_WORDBREAKS//[^:=]/} kept=''
    [[ $separators ]] && kept=${whole%"${whole##*["$separators"]}"}
    COMPREPLY=("${offers[@]#"$kept"}")
    [[ ${offers[*]} == *= ]] && compopt -o nospace 2>/dev/null
    return 0
}

complete -F _gclab gclab
