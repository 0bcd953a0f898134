# In ~/.bashrc: eval "$(ludo completion bash)"
_ludo() {
  local line=${COMP_LINE:0:COMP_POINT} candidate
  local word=${line##* }
  # Bash replaces only what follows the last colon.
  local kept=${word%"${word##*:}"}
  COMPREPLY=()
  while IFS= read -r candidate; do
    COMPREPLY+=("${candidate#"$kept"}")
  done < <("${1/#\~/$HOME}" __complete "$line" 2>/dev/null)
}
complete -o default -F _ludo ludo
