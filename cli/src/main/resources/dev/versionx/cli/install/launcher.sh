#!/bin/sh
# Starts a JVM for Versionx. `versionx self-install` writes this file, beside the jars.
vx_installer_java=@JAVA_HOME@

case $0 in */*) vx_self=$0 ;; *) vx_self=./$0 ;; esac
while [ -h "$vx_self" ]; do
  vx_link=$(command -p readlink -- "$vx_self")
  case $vx_link in /*) vx_self=$vx_link ;; *) vx_self=${vx_self%/*}/$vx_link ;; esac
done
vx_lib=${vx_self%/*}
case $vx_lib in /*) ;; *) vx_lib=$PWD/$vx_lib ;; esac
if [ ! -r "$vx_lib/jvm.sh" ]; then
  printf 'error[io]: Cannot read %s\nhint: Install again, with: versionx self-install\n' "$vx_lib" >&2
  exit 4
fi

# shellcheck source-path=SCRIPTDIR source=jvm.sh
. "$vx_lib/jvm.sh"
[ -d "${PWD-}" ] || vx_fail "The current directory has been deleted" "Change to one that exists." io
# A package may bring its own Java.
[ -d "$vx_lib/runtime" ] && vx_installer_java=$vx_lib/runtime
vx_find_java java "$vx_installer_java"
vx_use_utf8

# Java 17 cannot tell which of its streams is a terminal.
vx_terminals=
[ -t 1 ] && vx_terminals=out
[ -t 0 ] && vx_terminals=$vx_terminals,in
[ -t 2 ] && vx_terminals=$vx_terminals,err
vx_size=0
[ -t 1 ] && { vx_size=$(command -p stty size <&3 2>/dev/null); } 3>&1

# The JVM refuses to start with two collectors.
case "${JAVA_TOOL_OPTIONS-} ${JDK_JAVA_OPTIONS-} ${_JAVA_OPTIONS-} ${VERSIONX_JAVA_OPTS-}" in
  *-XX:+Use*GC*) vx_options= ;;
  *) vx_options=-XX:+UseSerialGC ;;
esac

# A daemon starts small, compiles early, and gives memory back when it is idle.
case ${VERSIONX_LAUNCH_SERVE-} in *:*)
  export MALLOC_ARENA_MAX=2
  vx_options="$vx_options -Xms56m -XX:NewRatio=1 -XX:MinHeapFreeRatio=50 -XX:MaxHeapFreeRatio=55
    -XX:-ShrinkHeapInSteps -XX:CompileThresholdScaling=0.2 -Djdk.httpclient.keepalive.timeout=20"
  ;;
esac

set -- -jar "$vx_lib/versionx.jar" "$@"
# The class archive is of use only to the JVM that made it.
if [ "$vx_java_home" = "$vx_installer_java" ] && [ -r "$vx_lib/versionx.jsa" ]; then
  set -- "-XX:SharedArchiveFile=$vx_lib/versionx.jsa" "$@"
fi

set -f
# shellcheck disable=SC2086 # Both variables are lists of words.
exec "$vx_java_home/bin/java" -Xshare:auto -Xlog:disable -XX:+DisplayVMOutputToStderr -XX:-UsePerfData \
  -XX:TieredStopAtLevel=1 -Dfile.encoding=UTF-8 -Djdk.http.auth.tunneling.disabledSchemes= \
  "-Dversionx.terminals=$vx_terminals" "-Dversionx.columns=${vx_size#* }" $vx_options ${VERSIONX_JAVA_OPTS-} "$@"
