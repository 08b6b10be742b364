#include "command.h"

#include <fcntl.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base.h"
#include "daemon.h"
#include "jvm.h"
#include "relay.h"

static bool is(const char *word, const char *wanted) {
    return word && strcmp(word, wanted) == 0;
}

/* GlobalFlags.java has the same list. */
static bool takes_value(const char *flag) {
    static const char *const valued[] = {"--cwd", "--output", "--scope", "--shard", "-j", "--jobs", "--log-level", NULL};
    for (const char *const *name = valued; *name; name++) {
        if (is(flag, *name)) return true;
    }
    return false;
}

/* The place of the next word that is neither a global flag nor its value. Java does the real parsing. */
static char **skip_flags(char **word) {
    for (; *word && **word == '-'; word++) {
        if (takes_value(*word) && word[1]) word++;
    }
    return word;
}

/* Such a path, as in `apply <(...)`, means something else in another process. */
static bool names_own_file(const char *word) {
    const char *value = *word == '-' && strchr(word, '=') ? strchr(word, '=') + 1 : word;
    return strncmp(value, "/dev/", 5) == 0 || strncmp(value, "/proc/self/", 11) == 0;
}

static bool wants_daemon(char **words, bool hands_over) {
    const char *off = vx_variable("VERSIONX_NO_DAEMON");
    if (off && !is(off, "0") && !is(off, "false")) return false;
    for (char **word = words; *word && !is(*word, "--"); word++) {
        if (is(*word, "--no-daemon") || is(*word, "--raw") || (!hands_over && names_own_file(*word))) return false;
    }
    char **verb = skip_flags(words);
    if (is(*verb, "daemon")) return is(*skip_flags(verb + 1), "start");
    return !is(*verb, "self-install");
}

/* A daemon that was leaving just then drops the request unread, so another try is safe. */
static bool ask_daemon(char **words) {
    for (int attempt = 0; attempt < 3; attempt++) {
        bool started = false;
        int link = vx_daemon_connect(&started);
        if (link < 0) return false;
        enum vx_outcome outcome = vx_relay(link, words);
        if (outcome == VX_NEEDS_OWN_JVM) return true;
        if (started || outcome == VX_NO_ANSWER) return false;
    }
    return false;
}

/* A JVM cannot exec, so a command that ends in one gets a JVM that serves this one request. */
static void ask_private_jvm(char **words) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) return;
    char *settings[] = {"VERSIONX_LAUNCH_SERVE=once", NULL};
    vx_spawn_jvm(ends[1], -1, settings);
    close(ends[1]);
    vx_relay(ends[0], words);
}

void vx_command(char **words) {
    const char *verb = *skip_flags(words);
    bool hands_over = is(verb, "exec") || is(verb, "x") || is(verb, "shim");
    bool streams_open = fcntl(0, F_GETFD) >= 0 && fcntl(1, F_GETFD) >= 0 && fcntl(2, F_GETFD) >= 0;
    if (streams_open && !(wants_daemon(words, hands_over) && ask_daemon(words)) && hands_over) ask_private_jvm(words);
    vx_become_jvm(words);
}
