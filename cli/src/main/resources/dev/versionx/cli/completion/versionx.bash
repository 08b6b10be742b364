# In ~/.bashrc: eval "$(versionx completion bash)"
_versionx() {
  local line=${COMP_LINE:0:COMP_POINT} words candidate
  read -ra words <<<"$line"
  [[ $line != *' ' ]] || words+=('')
  # Bash also splits at @, = and :, and replaces only the last part.
  local kept=${words[${#words[@]} - 1]%"$2"}
  COMPREPLY=()
  while IFS=$'\t' read -r candidate _; do
    COMPREPLY+=("${candidate#"$kept"}")
  done < <(command versionx completion candidates -- "${words[@]:1}" 2>/dev/null)
}
complete -o default -F _versionx versionx
