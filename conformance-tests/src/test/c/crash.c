/*
 * Loaded with LD_PRELOAD, kills a JVM with SIGKILL as it enters its Nth call that makes a change durable or visible.
 * N is in CRASH_AT. Each journal entry and each write of an apply passes through such a call.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void count_call(void) {
    static atomic_long calls;
    const char *limit = getenv("CRASH_AT");
    /* The launcher and the JVM's children inherit the library too. */
    if (limit != NULL && strcmp(program_invocation_short_name, "java") == 0 && ++calls >= atol(limit)) {
        kill(getpid(), SIGKILL);
    }
}

#define COUNTED(name, parameters, arguments)                \
    int name parameters {                                   \
        int (*real) parameters = dlsym(RTLD_NEXT, #name);   \
        count_call();                                       \
        return real arguments;                              \
    }

COUNTED(fsync, (int fd), (fd))
COUNTED(fdatasync, (int fd), (fd))
COUNTED(rename, (const char *from, const char *to), (from, to))
COUNTED(renameat, (int from_dir, const char *from, int to_dir, const char *to), (from_dir, from, to_dir, to))
COUNTED(unlink, (const char *path), (path))
COUNTED(unlinkat, (int dir, const char *path, int flags), (dir, path, flags))
