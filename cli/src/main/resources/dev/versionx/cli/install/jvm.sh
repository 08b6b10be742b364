# shellcheck shell=sh disable=SC2034
# What bin/versionx and a checkout's ./versionx share. Names start with vx_, because assigning to a name that the
# caller exported would change it for every child.

# dash drops variables whose names it cannot spell, such as npm_config_@scope:registry. Main puts them back.
if [ -z "${VERSIONX_LAUNCH_ENV+set}" ] && [ -r "/proc/$$/environ" ]; then
  VERSIONX_LAUNCH_ENV=$({ LC_ALL=C command -p grep -azv '^[A-Za-z_][A-Za-z0-9_]*=' "/proc/$$/environ" |
    command -p base64; } 2>/dev/null) || :
  export VERSIONX_LAUNCH_ENV
fi

# Succeeds, and sets vx_java_home, if $1 holds Java 17 or later with the program $vx_needed. It starts no JVM.
vx_try_home() {
  [ -n "$1" ] && [ -x "$1/bin/$vx_needed" ] && [ -r "$1/release" ] || return 1
  while IFS='=".-+' read -r vx_key _ vx_major _ || [ -n "$vx_key" ]; do
    if [ "$vx_key" = JAVA_VERSION ] && [ "$vx_major" -ge 17 ] 2>/dev/null; then
      vx_java_home=$1
      return 0
    fi
  done <"$1/release"
  return 1
}

# The java on PATH may be a link or a version manager's shim, so it is asked where it lives.
vx_home_on_path() {
  java -XshowSettings:properties -version 2>&1 </dev/null | command -p sed -n 's/^ *java\.home = //p'
}

# Sets vx_java_home to a Java with the program $1, preferring the one in $2, or ends the script.
vx_find_java() {
  vx_needed=$1
  if [ -n "${VERSIONX_JAVA_HOME-}" ]; then
    vx_try_home "$VERSIONX_JAVA_HOME" && return
    vx_fail "VERSIONX_JAVA_HOME is $VERSIONX_JAVA_HOME, which has no bin/$1 of Java 17 or later" \
      "Correct it, or unset it."
  fi
  if vx_try_home "${2-}" || vx_try_home "${JAVA_HOME-}" || vx_try_home "$(vx_home_on_path)"; then
    return
  fi
  for vx_candidate in /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* "${HOME-}"/.sdkman/candidates/java/* \
    "${HOME-}"/.jdks/* /Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home; do
    vx_try_home "$vx_candidate" && return
  done
  vx_fail "Found no $1 of Java 17 or later" "Install a JDK, or set VERSIONX_JAVA_HOME to one."
}

vx_fail() {
  printf 'error[%s]: %s\nhint: %s\n' "${3-tool_failed}" "$1" "$2" >&2
  exit 4
}

# Java takes the encoding of file names and arguments from the locale. Main gives children the caller's own.
vx_use_utf8() {
  case ${LC_ALL:-${LC_CTYPE:-${LANG-}}} in
    # The locale that is named may not be installed, so it stays only where C.UTF-8 may not be either.
    *[Uu][Tt][Ff]*8*) [ -d /usr/lib/locale/C.utf8 ] || [ -d /usr/lib/locale/C.UTF-8 ] || return 0 ;;
  esac
  export VERSIONX_LAUNCH_LC_ALL="${LC_ALL+=}${LC_ALL-}" LC_ALL=C.UTF-8
}
