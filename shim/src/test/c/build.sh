#!/bin/sh
# Builds fuzz.c and the shim's readers as the program $1. The other arguments are a compiler and its flags.
set -e
here=$(dirname "$0")
sources=$here/../../main/c
program=$1
shift
exec "$@" -std=c11 -D_GNU_SOURCE -g -fsanitize=address,undefined -fno-sanitize-recover=all \
  -Dexit=fuzz_exit -Dchdir=fuzz_chdir -Dexecvp=fuzz_execvp -I "$sources" -o "$program" \
  "$here/fuzz.c" "$sources/base.c" "$sources/entry.c" "$sources/hook.c" "$sources/relay.c" "$sources/session.c"
