# Completion for bash. Where tilewright offers nothing, bash offers files.
_tilewright() {
  mapfile -t COMPREPLY < <("$1" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null | grep .)
  [ ${#COMPREPLY[@]} = 0 ] || mapfile -t COMPREPLY < <(printf '%q\n' "${COMPREPLY[@]}" | sed 's/\\,/,/g')
}
complete -o default -F _tilewright tilewright
