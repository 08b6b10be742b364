#!/bin/sh
# Compiles every C file beside this script into the resource dev/versionx/shim/versionx under $1. It honours CC and CFLAGS.
# shellcheck disable=SC2086 # CC and CFLAGS are lists of words.
set -e
sources=$(dirname "$0")/../c
program=$1/dev/versionx/shim/versionx
mkdir -p "${program%/*}"
rm -f "$program"

# A cc may be there without its headers, or be only macOS's offer to install one.
if ! echo '#include <unistd.h>' | ${CC:-cc} -E - >/dev/null 2>&1; then
  echo "warning: There is no working C compiler (${CC:-cc}), so bin/versionx will be a shell script, with no daemon." >&2
  exit
fi
${CC:-cc} -std=c11 -D_GNU_SOURCE -D_DARWIN_C_SOURCE -O2 -Wall -Wextra -Werror ${CFLAGS-} -o "$program" "$sources"/*.c
