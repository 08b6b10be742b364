#include "jvm.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base.h"

const char *const vx_jvm_variables[] = {
    "VERSIONX_JAVA_HOME", "VERSIONX_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS", "LD_PRELOAD", NULL,
};

/* Only for finding Java, and for the daemon's own life. */
static const char *const launch_variables[] = {"HOME", "PATH", "JAVA_HOME", "LD_LIBRARY_PATH", "VERSIONX_DAEMON_IDLE", NULL};

static char *launcher(void) {
    return vx_format("%s/launcher.sh", vx_library());
}

void vx_become_jvm(char **words) {
    size_t count = 0;
    while (words[count]) count++;
    char **line = vx_resize(NULL, (count + 2) * sizeof *line);
    line[0] = launcher();
    memcpy(line + 1, words, (count + 1) * sizeof *line);
    execv(line[0], line);
    vx_fail(4, "io", "Link to bin/versionx, and do not copy it. Or install again, with: versionx self-install",
            "Cannot run %s: %s", line[0], strerror(errno));
}

static void add_entry(struct vx_bytes *list, const char *entry) {
    vx_append(list, &entry, sizeof entry);
}

static void pass_on(struct vx_bytes *list, const char *const *names) {
    for (; *names; names++) {
        if (vx_variable(*names)) add_entry(list, vx_format("%s=%s", *names, vx_variable(*names)));
    }
}

/* A pipe that a daemon kept open would leave its reader waiting for the daemon's end. */
static bool close_other_files(void) {
    DIR *open_files = opendir("/dev/fd");
    if (!open_files) open_files = opendir("/proc/self/fd");
    if (!open_files) return false;
    for (struct dirent *entry; (entry = readdir(open_files));) {
        int fd = atoi(entry->d_name);
        if (fd > 2) fcntl(fd, F_SETFD, FD_CLOEXEC);
    }
    return true;
}

static void detach_and_launch(int socket, int log, char **settings) {
    char *line[] = {launcher(), NULL};
    if (setsid() < 0 || fork() != 0) return;
    if (log < 0) log = open("/dev/null", O_WRONLY);
    if (dup2(socket, 0) < 0 || dup2(log, 1) < 0 || dup2(log, 2) < 0 || chdir("/") != 0 || !close_other_files()) return;

    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    for (int number = 1; number < NSIG; number++) signal(number, SIG_DFL);

    struct vx_bytes environment = {0};
    pass_on(&environment, vx_jvm_variables);
    pass_on(&environment, launch_variables);
    for (; *settings; settings++) add_entry(&environment, *settings);
    add_entry(&environment, "VERSIONX_LAUNCH_ENV=");
    add_entry(&environment, NULL);
    execve(line[0], line, (char **)(void *)environment.data);
}

void vx_spawn_jvm(int socket, int log, char **settings) {
    pid_t child = fork();
    if (child == 0) {
        detach_and_launch(socket, log, settings);
        _exit(0);
    }
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
}
