# shellcheck shell=bash
# Completion for paretoplan. Commands and options come from its --help; with no match, bash offers files.

_paretoplan() {
    local program=$1 current=$2 previous=$3 words=
    local command=${COMP_WORDS[1]}
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    if ((COMP_CWORD == 1)); then
        words="$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p') --help --version"
    elif [[ $current == -* ]]; then
        words="$("$program" "$command" --help 2>/dev/null | sed -n 's/^  \(-o, \)\{0,1\}\(--[a-z-]*\).*/\2/p') --help"
    else
        case $previous in
        --method) words="auto sweep search start-times time-scaling boxes free-space" ;;
        --objective) words="pareto sum makespan weighted chebyshev lexicographic" ;;
        --solver) words="auto builtin cbc glpk highs" ;;
        --model) words="follow zones" ;;
        --on) words="auto paths roadmap" ;;
        --format) words="csv front moocore commands precedence dot moveit dynamics" ;;
        --view) words="front scene diagram gantt compare field animation" ;;
        import) ((COMP_CWORD == 2)) && words="movingai lmrp jobshop rmf graphml lif" ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "${current#=}")
}

complete -o default -o bashdefault -F _paretoplan paretoplan
