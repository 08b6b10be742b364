export VERSIONX_SHELL=zsh __VERSIONX_STATE="${__VERSIONX_STATE-}r,"
whence -p versionx >/dev/null || PATH=$PATH:@DIRECTORY@
function versionx {
  case "${1-} $* " in
    *' -h '* | *' --help '*) command @PROGRAM@ "$@" ;;
    'shell '* | 'deactivate '*)
      local _versionx_code
      _versionx_code=$(VERSIONX_SHELL=zsh command @PROGRAM@ "$@") && eval "$_versionx_code" ;;
    *) command @PROGRAM@ "$@" ;;
  esac
}
function _versionx_hook {
  eval "$(command @PROGRAM@ hook-env @FLAG@ -s zsh)"
}
function _versionx_leave {
  add-zsh-hook -d precmd _versionx_hook
  add-zsh-hook -d chpwd _versionx_hook
  unset -f versionx _versionx_hook _versionx_leave
}
autoload -Uz add-zsh-hook
add-zsh-hook precmd _versionx_hook
add-zsh-hook chpwd _versionx_hook
