/*
 * Loaded with LD_PRELOAD, watches what a JVM and its children do to the files under FAULT_UNDER.
 *
 * A "point" is a call by which the JVM makes a change durable or visible, or starts a child. Each journal entry and each
 * write of an apply passes through one. As the JVM enters point number FAULT_AT it gets SIGKILL; or, if FAULT_FULL names a
 * file, that file is created, and while it exists the disk is full for every process. FAULT_LOG gets a line for each point
 * and each call that succeeded.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { POINT = 1, NEEDS_SPACE = 2 };

static void record(const char *call, const char *path, const char *other) {
    const char *log = getenv("FAULT_LOG");
    int fd = log == NULL ? -1 : open(log, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    if (fd >= 0) {
        char line[2 * PATH_MAX + 32];
        syscall(SYS_write, fd, line, snprintf(line, sizeof line, "%s\t%s\t%s\n", call, path, other));
        close(fd);
    }
}

static void pass_point(void) {
    static atomic_long points;
    const char *at = getenv("FAULT_AT"), *full = getenv("FAULT_FULL");
    /* The launcher and the JVM's children inherit the library too. */
    if (strcmp(program_invocation_short_name, "java") != 0) {
        return;
    }
    record("point", "", "");
    if (at != NULL && ++points >= atol(at)) {
        if (full == NULL) {
            kill(getpid(), SIGKILL);
        } else {
            close(open(full, O_WRONLY | O_CREAT, 0666));
        }
    }
}

/* These two give "" for what is not ours to watch. */
static const char *watched(const char *path) {
    const char *top = getenv("FAULT_UNDER");
    return top != NULL && strncmp(path, top, strlen(top)) == 0 ? path : "";
}

static const char *by_name(const char *path, char *buffer) {
    if (path[0] == '/' || getcwd(buffer, PATH_MAX) == NULL || strlen(buffer) + strlen(path) + 2 > PATH_MAX) {
        return watched(path);
    }
    return watched(strcat(strcat(buffer, "/"), path));
}

static const char *by_number(int fd, char *buffer) {
    char link[32];
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    ssize_t length = readlink(link, buffer, PATH_MAX - 1);
    buffer[length < 0 ? 0 : length] = '\0';
    return watched(buffer);
}

static bool is_refused(const char *path, int nature) {
    const char *full = getenv("FAULT_FULL");
    if (*path != '\0' && (nature & POINT)) {
        pass_point();
    }
    return *path != '\0' && (nature & NEEDS_SPACE) && full != NULL && access(full, F_OK) == 0;
}

#define WATCHED(type, name, call, nature, subject, object, parameters, arguments) \
    type name parameters {                                                        \
        type(*real) parameters = dlsym(RTLD_NEXT, #name);                         \
        char one[PATH_MAX], two[PATH_MAX] __attribute__((unused));                \
        const char *path = subject, *other = object;                              \
        if (is_refused(path, nature)) {                                           \
            errno = ENOSPC;                                                       \
            return -1;                                                            \
        }                                                                         \
        type result = real arguments;                                             \
        if (result >= 0 && *path != '\0') {                                       \
            record(call, path, other);                                            \
        }                                                                         \
        return result;                                                            \
    }

/* A file system that allocates late reports a full disk from fsync. */
WATCHED(int, fsync, "sync", POINT | NEEDS_SPACE, by_number(fd, one), "", (int fd), (fd))
WATCHED(int, fdatasync, "sync", POINT | NEEDS_SPACE, by_number(fd, one), "", (int fd), (fd))
WATCHED(ssize_t, write, "write", NEEDS_SPACE, by_number(fd, one), "", (int fd, const void *bytes, size_t size), (fd, bytes, size))
WATCHED(ssize_t, pwrite64, "write", NEEDS_SPACE, by_number(fd, one), "", (int fd, const void *bytes, size_t size, off64_t at), (fd, bytes, size, at))
WATCHED(int, rename, "rename", POINT, by_name(from, one), by_name(to, two), (const char *from, const char *to), (from, to))
WATCHED(int, link, "link", POINT | NEEDS_SPACE, by_name(from, one), by_name(to, two), (const char *from, const char *to), (from, to))
WATCHED(int, unlink, "remove", POINT, by_name(name, one), "", (const char *name), (name))
WATCHED(int, rmdir, "remove", POINT, by_name(name, one), "", (const char *name), (name))
WATCHED(int, symlink, "create", POINT | NEEDS_SPACE, by_name(name, one), "", (const char *target, const char *name), (target, name))
WATCHED(int, mkdir, "create", access(name, F_OK) == 0 ? 0 : POINT | NEEDS_SPACE, by_name(name, one), "", (const char *name, mode_t mode), (name, mode))

int posix_spawn(pid_t *pid, const char *program, const posix_spawn_file_actions_t *actions, const posix_spawnattr_t *attributes,
                char *const arguments[], char *const environment[]) {
    __typeof__(posix_spawn) *real = dlsym(RTLD_NEXT, "posix_spawn");
    pass_point();
    return real(pid, program, actions, attributes, arguments, environment);
}
