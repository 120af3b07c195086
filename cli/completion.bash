# shellcheck shell=bash
# Bash completion for clrip. The program knows its own commands, flags and keys; where it offers
# nothing, bash completes file names.

_clrip() {
  local program=${1/#\~\//$HOME/}
  mapfile -t COMPREPLY < <("$program" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
  if [[ ${COMPREPLY[0]-} == *= ]]; then
    compopt -o nospace 2>/dev/null
  fi
}

complete -o default -F _clrip clrip
