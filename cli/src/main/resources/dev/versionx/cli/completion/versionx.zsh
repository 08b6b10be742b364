#compdef versionx
# In ~/.zshrc, after compinit: eval "$(versionx completion zsh)". Or save it as _versionx in a directory of $fpath.
_versionx() {
  local word help
  local -a candidates
  command versionx completion candidates -- "${(@Q)words[2,CURRENT]}" 2>/dev/null | while IFS=$'\t' read -r word help; do
    candidates+=("${word//:/\\:}${help:+:$help}")
  done
  _describe versionx candidates || _files
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _versionx "$@"; else compdef _versionx versionx; fi
