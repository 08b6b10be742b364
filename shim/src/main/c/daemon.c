#include "daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base.h"
#include "identity.h"
#include "jvm.h"

enum { LARGEST_LOG = 1 << 20, LOCK_TRIES = 2500, LOCK_PAUSE_MICROS = 2000 };

/* Missing parents are shared with other programs, and get the usual mode. */
static void make_directories(char *path, mode_t mode) {
    char *slash = strrchr(path, '/');
    if (mkdir(path, mode) == 0 || errno != ENOENT || !slash || slash == path) return;
    *slash = '\0';
    make_directories(path, 0777);
    *slash = '/';
    mkdir(path, mode);
}

static bool is_ours(const char *directory, mode_t forbidden) {
    struct stat facts;
    return stat(directory, &facts) == 0 && S_ISDIR(facts.st_mode) && facts.st_uid == geteuid() &&
           !(facts.st_mode & forbidden);
}

/* Under sudo the data directory may be another user's, and must not gain files that they cannot remove. */
static bool prepare(char *data, const char *directory) {
    if (is_ours(directory, 077)) return true;
    make_directories(data, 0700);
    if (is_ours(data, 0)) mkdir(directory, 0700);
    return is_ours(directory, 077);
}

/* A new socket that is bound or connected. An address holds only about 100 bytes, so a long one is made relative. */
static int open_socket(const char *directory, const char *name, bool listening) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const char *path = vx_format("%s/%s", directory, name);
    int here = -1;
    if (strlen(path) >= sizeof address.sun_path) {
        path = name;
        if ((here = open(".", O_RDONLY | O_CLOEXEC)) < 0 || chdir(directory) != 0) return -1;
    }
    strcpy(address.sun_path, path);
    const struct sockaddr *any = (const struct sockaddr *)&address;
    int fd = socket(AF_UNIX, SOCK_STREAM, 0);
    bool ready = fd >= 0 && (listening ? bind(fd, any, sizeof address) == 0 && listen(fd, SOMAXCONN) == 0
                                       : connect(fd, any, sizeof address) == 0);
    int reason = errno;
    if (here >= 0 && (fchdir(here) != 0 || close(here) != 0)) {
        vx_fail(4, "io", NULL, "Cannot return to the working directory: %s", strerror(errno));
    }
    if (!ready && fd >= 0) close(fd);
    errno = reason;
    return ready ? fd : -1;
}

static int open_log(const char *directory) {
    const char *path = vx_format("%s/log", directory);
    struct stat facts;
    bool full = stat(path, &facts) == 0 && facts.st_size > LARGEST_LOG;
    return open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | (full ? O_TRUNC : 0), 0600);
}

static int start(const char *directory, const char *name) {
    const char *path = vx_format("%s/%s", directory, name);
    unlink(path);
    int listener = open_socket(directory, name, true);
    if (listener < 0) return -1;
    struct stat facts;
    int link = chmod(path, 0600) == 0 && stat(path, &facts) == 0 ? open_socket(directory, name, false) : -1;
    if (link >= 0) {
        int log = open_log(directory);
        char *settings[] = {vx_format("VERSIONX_LAUNCH_SERVE=%jd:%s", (intmax_t)facts.st_ino, path), NULL};
        vx_spawn_jvm(listener, log, settings);
        if (log >= 0) close(log);
    }
    close(listener);
    return link;
}

static bool take(int lock) {
    for (int tries = 0; flock(lock, LOCK_EX | LOCK_NB) != 0; tries++) {
        if (errno != EWOULDBLOCK || tries == LOCK_TRIES) return false;
        usleep(LOCK_PAUSE_MICROS);
    }
    return true;
}

int vx_daemon_connect(bool *started) {
    uint64_t identity;
    char *data = vx_data_directory();
    if (!data || !vx_identity(&identity)) return -1;
    const char *directory = vx_format("%s/daemon", data), *name = vx_format("%016" PRIx64 ".sock", identity);
    if (!prepare(data, directory)) return -1;
    int link = open_socket(directory, name, false);
    if (link >= 0) return link;

    int lock = open(vx_format("%s/lock", directory), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (lock < 0) return -1;
    if (take(lock)) {
        link = open_socket(directory, name, false);
        if (link < 0 && (errno == ENOENT || errno == ECONNREFUSED || errno == ENOTSOCK)) {
            link = start(directory, name);
            *started = true;
        }
        flock(lock, LOCK_UN);
    }
    close(lock);
    return link;
}
