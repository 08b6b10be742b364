#include "tool.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "command.h"
#include "entry.h"
#include "session.h"

static volatile sig_atomic_t child;

static bool ends_with(const char *text, const char *end) {
    return strlen(text) >= strlen(end) && !strcmp(text + strlen(text) - strlen(end), end);
}

static bool is_program(const char *path) {
    struct stat facts;
    return !stat(path, &facts) && S_ISREG(facts.st_mode) && !access(path, X_OK);
}

/* Another manager's shim might lead back to ours. */
static char *on_system_path(const char *name) {
    const char *path = vx_variable("PATH") ? vx_variable("PATH") : "/usr/local/bin:/usr/bin:/bin";
    for (const char *next = path; next; next = vx_next_entry(next)) {
        char *directory = vx_format("%.*s", (int)strcspn(next, ":"), next), real[PATH_MAX];
        char *file = vx_format("%s/%s", directory, name);
        if (*directory == '/' && !ends_with(directory, "/shims") && !ends_with(directory, "/shims/") &&
            is_program(file) && realpath(file, real) && !ends_with(real, "/versionx")) {
            return file;
        }
    }
    return NULL;
}

/* As Activation.program. NULL where that has an error to give. */
static char *find_program(const struct vx_bytes *entry, const char *name) {
    if (vx_field(entry, 'X', NULL)) return NULL;
    for (const char *field = entry->data; field < entry->data + entry->size; field += strlen(field) + 1) {
        char *file = *field == 'B' || *field == 'G' ? vx_format("%s/%s", field + 1, name) : NULL;
        if (file && is_program(file)) return *field == 'B' ? file : NULL;
    }
    VX_EACH(tool, entry, 'M') {
        if (!strcmp(tool, name)) return NULL;
    }
    return on_system_path(name);
}

static void try_cached(const char *name, char **arguments) {
    struct vx_session session = vx_undo();
    struct vx_bytes entry = {0};
    char *program = vx_find_entry("", &entry) && vx_apply(&session, &entry, false) ? find_program(&entry, name) : NULL;
    if (program) {
        /* Some tools find their own files by this name. */
        arguments[0] = program;
        execvp(program, arguments);
        vx_fail(4, "tool_failed", "Install it again, with: versionx install --force", "Cannot run %s: %s", program,
                strerror(errno));
    }
    vx_redo(&session);
}

static void pass_on(int number) {
    if (child > 0) kill(child, number);
}

static const int PASSED[] = {SIGTERM, SIGHUP, SIGINT, SIGQUIT};

/* Forks. The parent waits, with signals passed on, and gets false and the child's status. */
static bool in_child(int *status) {
    enum { COUNT = sizeof PASSED / sizeof *PASSED };
    struct sigaction before[COUNT];
    sigset_t all, mask;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, &mask);
    signal(SIGCHLD, SIG_DFL);
    pid_t started = fork();
    if (started < 0) vx_fail(4, "io", NULL, "Cannot start a process: %s", strerror(errno));
    child = started;
    for (int i = 0; started && i < COUNT; i++) sigaction(PASSED[i], &(struct sigaction){.sa_handler = pass_on}, &before[i]);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    if (!started) return true;
    while (waitpid(started, status, 0) < 0 && errno == EINTR) continue;
    for (int i = 0; i < COUNT; i++) sigaction(PASSED[i], &before[i], NULL);
    return false;
}

static _Noreturn void end_as(int status) {
    if (WIFSIGNALED(status)) {
        signal(WTERMSIG(status), SIG_DFL);
        raise(WTERMSIG(status));
    }
    exit(WIFEXITED(status) ? WEXITSTATUS(status) : 1);
}

/* Runs a command of ours away from the tool's input and output, and gives its status. */
static int ask_java(char **words) {
    int status = 0;
    if (in_child(&status)) {
        int nothing = open("/dev/null", O_RDWR);
        dup2(nothing, STDIN_FILENO);
        dup2(nothing, STDOUT_FILENO);
        vx_command(words);
    }
    return status;
}

static bool is_among(const char *word, const char *list) {
    return !strchr(word, ' ') && strstr(list, vx_format(" %s ", word));
}

static bool has_any(char **words, const char *list) {
    for (; *words && strcmp(*words, "--"); words++) {
        if (is_among(*words, list)) return true;
    }
    return false;
}

/* Whether the command adds programs to an install, or removes some. */
static bool changes_programs(const char *name, char **words) {
    if (is_among(name, " npm pnpm yarn bun ")) {
        return (has_any(words, " -g --global global --location=global ") &&
                has_any(words, " i install add rm remove uninstall un update up ")) ||
               (*words && is_among(*words, " link ln unlink "));
    }
    if (!strncmp(name, "python", 6) && words[0] && words[1] && !strcmp(words[0], "-m")) {
        name = words[1];
        words += 2;
    }
    return (!strncmp(name, "pip", 3) || is_among(name, " gem cargo go corepack ")) && *words &&
           is_among(*words, " install uninstall enable disable ");
}

static bool is_shim(const char *started, const char *name) {
    if (!*name || !strcmp(name, "versionx")) return false;
    char *data = vx_data_directory();
    struct stat facts;
    return ends_with(started, vx_format("/shims/%s", name)) ||
           (data && !lstat(vx_format("%s/shims/%s", data, name), &facts));
}

void vx_try_shim(char **arguments) {
    if (!*arguments) return;
    char *name = strrchr(*arguments, '/') ? strrchr(*arguments, '/') + 1 : *arguments;
    if (!is_shim(*arguments, name)) return;
    int status = 0;
    if (changes_programs(name, arguments + 1) && !in_child(&status)) {
        if (!WIFSIGNALED(status)) ask_java((char *[]){"reshim", NULL});
        end_as(status);
    }
    try_cached(name, arguments);
    /* The arguments stay here, since Java cannot carry bytes that are not text. */
    status = ask_java((char *[]){"shim", "--check", "--", name, NULL});
    if (status) end_as(status);
    try_cached(name, arguments);

    /* The cache cannot be written. */
    size_t count = 0;
    while (arguments[count]) count++;
    char **words = vx_resize(NULL, (count + 3) * sizeof *words);
    memcpy(words, (char *[]){"shim", "--", name}, 3 * sizeof *words);
    memcpy(words + 3, arguments + 1, count * sizeof *words);
    vx_command(words);
}

void vx_try_exec(char **words) {
    if (!*words || !is_among(*words, " exec x ")) return;
    const char *tools = "";
    for (words++; *words && **words != '-'; words++) tools = vx_format("%s%s%s", tools, *tools ? " " : "", *words);
    if (!*words || strcmp(*words, "--") || !words[1]) return;
    struct vx_session session = vx_undo();
    struct vx_bytes entry = {0};
    if (vx_find_entry(tools, &entry) && !vx_field(&entry, 'X', NULL) && !vx_field(&entry, 'M', NULL) &&
        !vx_field(&entry, 'V', NULL) && vx_apply(&session, &entry, false)) {
        execvp(words[1], words + 1);
    }
    vx_redo(&session);
}
