# SPDX-License-Identifier: GPL-3.0-or-later
# Completion for bash, and for zsh with bashcompinit. It asks the program's help, so it never lags.

_emscan() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} help choices
    if [ "$COMP_CWORD" -eq 1 ]; then
        choices=$("${COMP_WORDS[0]}" --help 2>/dev/null | sed -n '/^Subcommands/,$s/^  \([a-z-]*\) .*/\1/p')
    else
        help=$("${COMP_WORDS[0]}" "${COMP_WORDS[1]}" --help 2>/dev/null)
        if [[ $word == -* ]]; then
            choices=$(sed -n 's/^  \(-h,\)\{0,1\}\(--[a-z0-9-]*\).*/\2/p' <<<"$help")
        else
            # A value with a fixed set of choices shows them as a|b|c.
            [[ $previous == --* ]] || previous=job
            choices=$(awk -v term="$previous" '$1 == term && $2 ~ /^[a-z0-9-]+\|[a-z0-9|-]+$/ { print $2 }' <<<"$help" | tr '|' ' ')
        fi
    fi
    COMPREPLY=($(compgen -W "$choices" -- "$word"))
}

complete -o default -F _emscan emscan
