export VERSIONX_SHELL=bash __VERSIONX_STATE="${__VERSIONX_STATE-}r,"
type -P versionx >/dev/null || PATH=$PATH:@DIRECTORY@
versionx() {
  case "${1-} $* " in
    *' -h '* | *' --help '*) command @PROGRAM@ "$@" ;;
    'shell '* | 'deactivate '*)
      local _versionx_code
      _versionx_code=$(VERSIONX_SHELL=bash command @PROGRAM@ "$@") && eval "$_versionx_code" ;;
    *) command @PROGRAM@ "$@" ;;
  esac
}
_versionx_hook() {
  local _versionx_status=$?
  eval "$(command @PROGRAM@ hook-env @FLAG@ -s bash)"
  return $_versionx_status
}
_versionx_leave() {
  PROMPT_COMMAND=${PROMPT_COMMAND//_versionx_hook;/}
  PROMPT_COMMAND=${PROMPT_COMMAND/%_versionx_hook/}
  unset -f versionx _versionx_hook _versionx_leave
}
case ${PROMPT_COMMAND[*]-} in
  *_versionx_hook*) ;;
  *) PROMPT_COMMAND=_versionx_hook${PROMPT_COMMAND:+;$PROMPT_COMMAND} ;;
esac
