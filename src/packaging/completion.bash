# Completion for bash. Where tilewright offers nothing, bash offers files.
_tilewright() {
  mapfile -t COMPREPLY < <("$1" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null | grep .)
}
complete -o default -F _tilewright tilewright
