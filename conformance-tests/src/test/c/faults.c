/*
 * Loaded with LD_PRELOAD, watches what a JVM and its children do to the files in $FAULT_LANES/LANE/live.
 *
 * A "point" is a call by which the JVM makes a change durable or visible, or starts a child. Each journal entry and each
 * write of an apply passes through one. Files in LANE say what is to happen, and a file's size is the number of its point:
 *
 *   kill   The JVM gets SIGKILL as it enters the point.
 *   hold   From the point on, each thread that enters one stops there for ever. reached-hold says that one has.
 *   full   From the point on, the lane's disk is full for every process. reached-full says that it is.
 *   log    Gets a line for each point, and for each call that succeeded.
 *
 * A shell script named at-N runs at point N, before any fault, while the thread waits. No system call replaces a file only
 * if it is unchanged, so a script that is due at the rename or removal of a file waits for the next point.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POINT = 1, NEEDS_SPACE = 2, REPLACES = 4 };

/* The directory of the lane that this thread last touched, with a slash at its end. */
static _Thread_local char lane[PATH_MAX];

static int open_in_lane(const char *name, int flags) {
    char path[PATH_MAX + 32];
    snprintf(path, sizeof path, "%s%s", lane, name);
    return open(path, flags | O_CLOEXEC, 0666);
}

/* -1 where there is no such file. */
static off_t size_of(const char *name) {
    int fd = open_in_lane(name, O_RDONLY);
    off_t size = fd < 0 ? -1 : lseek(fd, 0, SEEK_END);
    if (fd >= 0) close(fd);
    return size;
}

/* Gives the size that the file then had. */
static off_t append(const char *name, const char *text) {
    int fd = open_in_lane(name, O_WRONLY | O_APPEND);
    if (fd < 0) return -1;
    syscall(SYS_write, fd, text, strlen(text));
    off_t size = lseek(fd, 0, SEEK_CUR);
    close(fd);
    return size;
}

static void record(const char *call, const char *path, const char *other) {
    char line[2 * PATH_MAX + 32];
    snprintf(line, sizeof line, "%s\t%s\t%s\n", call, path, other);
    append("log", line);
}

static bool is_due(const char *fault, off_t point) {
    off_t at = size_of(fault);
    return at >= 0 && point >= at;
}

/* Each script is renamed first, so that only one thread runs it. */
static void run_scripts(off_t point) {
    __typeof__(posix_spawn) *spawn = dlsym(RTLD_NEXT, "posix_spawn");
    __typeof__(rename) *claim = dlsym(RTLD_NEXT, "rename");
    for (long at = point > 16 ? point - 16 : 1; at <= point; at++) {
        char due[PATH_MAX + 32], running[PATH_MAX + 32];
        snprintf(due, sizeof due, "%sat-%ld", lane, at);
        snprintf(running, sizeof running, "%sran-%ld", lane, at);
        pid_t pid;
        if (claim(due, running) == 0 && spawn(&pid, "/bin/sh", NULL, NULL, (char *[]){"sh", running, NULL}, (char *[]){NULL}) == 0) {
            while (waitpid(pid, NULL, 0) < 0 && errno == EINTR) continue;
        }
    }
}

static void pass_point(int nature) {
    /* The launcher and the JVM's children inherit the library too. */
    if (lane[0] == '\0' || strcmp(program_invocation_short_name, "java") != 0) return;
    record("point", "", "");
    off_t point = append("points", ".");
    if (!(nature & REPLACES) && size_of("reached-hold") < 0) run_scripts(point);
    if (is_due("kill", point)) {
        kill(getpid(), SIGKILL);
    } else if (is_due("full", point)) {
        close(open_in_lane("reached-full", O_WRONLY | O_CREAT));
    } else if (is_due("hold", point)) {
        close(open_in_lane("reached-hold", O_WRONLY | O_CREAT));
        for (;;) pause();
    }
}

/*
 * These three give "" for what is not ours to watch. That includes SQLite's shared memory, which it removes under a mutex
 * that all lanes need, and its library, which only the first lane unpacks.
 */
static const char *watched(const char *path) {
    const char *top = getenv("FAULT_LANES");
    const char *live = top != NULL && strncmp(path, top, strlen(top)) == 0 ? strstr(path + strlen(top), "/live/") : NULL;
    if (live == NULL || strstr(live, ".db-shm") != NULL || strstr(live, "/sqlite-") != NULL) return "";
    snprintf(lane, sizeof lane, "%.*s", (int)(live - path + 1), path);
    return path;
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
    if (*path != '\0' && (nature & POINT)) {
        pass_point(nature);
    }
    return *path != '\0' && (nature & NEEDS_SPACE) && size_of("reached-full") >= 0;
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
WATCHED(int, rename, "rename", POINT | REPLACES, by_name(from, one), by_name(to, two), (const char *from, const char *to), (from, to))
WATCHED(int, link, "link", POINT | NEEDS_SPACE, by_name(from, one), by_name(to, two), (const char *from, const char *to), (from, to))
WATCHED(int, unlink, "remove", POINT | REPLACES, by_name(name, one), "", (const char *name), (name))
WATCHED(int, rmdir, "remove", POINT, by_name(name, one), "", (const char *name), (name))
WATCHED(int, symlink, "create", POINT | NEEDS_SPACE, by_name(name, one), "", (const char *target, const char *name), (target, name))
WATCHED(int, mkdir, "create", access(name, F_OK) == 0 ? 0 : POINT | NEEDS_SPACE, by_name(name, one), "", (const char *name, mode_t mode), (name, mode))

int posix_spawn(pid_t *pid, const char *program, const posix_spawn_file_actions_t *actions, const posix_spawnattr_t *attributes,
                char *const arguments[], char *const environment[]) {
    __typeof__(posix_spawn) *real = dlsym(RTLD_NEXT, "posix_spawn");
    pass_point(POINT);
    return real(pid, program, actions, attributes, arguments, environment);
}
