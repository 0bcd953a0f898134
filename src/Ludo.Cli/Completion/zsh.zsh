# In ~/.zshrc, after compinit: eval "$(ludo completion zsh)"
_ludo() {
  local -a candidates
  candidates=(${(f)"$(${~words[1]} __complete "${words[1,CURRENT-1]} $PREFIX" 2>/dev/null)"})
  compadd -a candidates || _files
}
compdef _ludo ludo
