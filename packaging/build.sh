#!/bin/sh
# Usage: packaging/build.sh OUT [tarball] [runtime] [deb] [sdk]
# Writes the packages, by default all, for this machine's system and processor. It packs the build of ./versionx, or the
# installation whose prefix is in VERSIONX_DIST.
set -eu
umask 022

fail() {
  echo "packaging/build.sh: $1" >&2
  exit 1
}

[ $# -gt 0 ] || fail "Say where to write: packaging/build.sh OUT [tarball] [runtime] [deb] [sdk]"
checkout=$(CDPATH='' cd -- "$(dirname "$0")/.." && pwd)
mkdir -p -- "$1"
out=$(CDPATH='' cd -- "$1" && pwd)
shift
[ $# -gt 0 ] || if command -v dpkg-deb >/dev/null; then set -- tarball runtime deb sdk; else set -- tarball runtime sdk; fi
for kind; do
  case $kind in tarball | runtime | deb | sdk) ;; *) fail "There is no package \"$kind\". Use tarball, runtime, deb or sdk." ;; esac
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
dist=${VERSIONX_DIST:-$checkout/.build}
[ -n "${VERSIONX_DIST-}" ] || "$checkout/versionx" --no-daemon version >/dev/null
target=$(readlink "$dist/bin/versionx") || fail "$dist is no installation of Versionx"
build=$(basename "$(dirname "$target")")
platform=$(uname -s | tr '[:upper:]' '[:lower:]')-$(uname -m)

# The class archive and the JVM's path hold only on the machine that made them.
base=$work/base
mkdir -p "$base/bin" "$base/lib/versionx" "$base/share/doc/versionx"
cp -R "$dist/lib/versionx/$build" "$base/lib/versionx/"
rm -f "$base/lib/versionx/$build/versionx.jsa"
sed 's/^vx_installer_java=.*/vx_installer_java=/' "$dist/lib/versionx/$build/launcher.sh" >"$base/lib/versionx/$build/launcher.sh"
ln -s "../lib/versionx/$build/$(basename "$target")" "$base/bin/versionx"
cp "$checkout/LICENSE" "$base/share/doc/versionx/copyright"
versionx() { "$dist/bin/versionx" --no-daemon "$@"; }
version=$(versionx version | cut -d ' ' -f 2)
versionx manual --quiet "$base/share/man/man1"
for script in bash:bash-completion/completions/versionx zsh:zsh/vendor-completions/_versionx fish:fish/vendor_completions.d/versionx.fish; do
  mkdir -p "$(dirname "$base/share/${script#*:}")"
  cp "$checkout/cli/src/main/resources/dev/versionx/cli/completion/versionx.${script%%:*}" "$base/share/${script#*:}"
done
chmod -R a+rX,go-w "$base"

jdk() {
  program=$1
  shift
  "${JAVA_HOME:+$JAVA_HOME/bin/}$program" -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC "$@"
}

pack() {
  # Jars are compressed already, so more effort gains nothing.
  tar -cf "$work/$1.tar" -C "$work" "$1"
  gzip -1 <"$work/$1.tar" >"$out/$1.tar.gz"
  echo "$out/$1.tar.gz"
}

for kind; do
  case $kind in
    tarball)
      cp -RP "$base" "$work/versionx-$version-$platform"
      pack "versionx-$version-$platform"
      ;;
    runtime)
      name=versionx-$version-$platform-with-java
      cp -RP "$base" "$work/$name"
      jdk jlink --output "$work/$name/lib/versionx/$build/runtime" --no-header-files --no-man-pages \
        --strip-java-debug-attributes --add-modules "$(paste -sd , "$checkout/packaging/java-modules.txt")"
      pack "$name"
      ;;
    deb)
      mkdir -p "$work/deb/DEBIAN"
      cp -RP "$base" "$work/deb/usr"
      gzip -9n "$work"/deb/usr/share/man/man1/*.1
      architecture=$(dpkg --print-architecture)
      cat >"$work/deb/DEBIAN/control" <<CONTROL
Package: versionx
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-Versionx} <${DEBEMAIL:-versionx@localhost}>
Installed-Size: $(du -sk "$work/deb/usr" | cut -f 1)
Depends: libc6 (>= $(getconf GNU_LIBC_VERSION | cut -d ' ' -f 2)), openjdk-17-jre-headless | java17-runtime-headless, git
Section: devel
Priority: optional
Description: runtimes, dependencies and releases, managed through plans
 Every change is first a plan that a person or an agent can read and approve.
 Versionx has a command line and an MCP server.
CONTROL
      dpkg-deb --root-owner-group -Zgzip -z1 --build "$work/deb" "$out/versionx_${version}_$architecture.deb" >/dev/null
      echo "$out/versionx_${version}_$architecture.deb"
      ;;
    sdk)
      sdk=$out/repository/dev/versionx
      mkdir -p "$sdk/versionx/$version" "$sdk/versionx-core/$version"
      cp "$checkout/pom.xml" "$sdk/versionx/$version/versionx-$version.pom"
      cp "$checkout/core/pom.xml" "$sdk/versionx-core/$version/versionx-core-$version.pom"
      jars=$sdk/versionx-core/$version/versionx-core-$version
      cp "$(grep -l dev/versionx/Core.class "$dist/lib/versionx/$build"/versionx*.jar)" "$jars.jar"
      jdk jar -cf "$jars-sources.jar" -C "$checkout/core/src/main/java" . -C "$checkout/core/src/main/resources" .
      # The index of the installation's jars is their class path.
      jdk javadoc -quiet -Xdoclint:none -notimestamp -encoding UTF-8 -d "$work/javadoc" -cp "$dist/lib/versionx/$build/versionx.jar" \
        -sourcepath "$checkout/core/src/main/java" -subpackages dev.versionx >&2
      jdk jar -cf "$jars-javadoc.jar" -C "$work/javadoc" .
      echo "$out/repository"
      ;;
  esac
done
