#include "relay.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base.h"

enum { HEADER = 5, LARGEST_READ = 64 << 10, LARGEST_FRAME = 16 << 20 };
enum { START_MILLIS = 60000, STOP_MILLIS = 20000, READER_MILLIS = 1000, CANCELLED = 130 };

static const int stops[] = {SIGINT, SIGTERM, SIGHUP};
enum { STOPS = sizeof stops / sizeof *stops };

static volatile sig_atomic_t caught;

/* How often to look at the time, once a signal has come. */
static const struct timespec tick = {.tv_nsec = 100000000};

struct relay {
    int link;
    char **words;
    /* What the command has asked for and not yet had: bytes of input, and the writing of its output. */
    size_t wanted;
    struct vx_bytes output;
    size_t written;
    bool output_is_file;
    /* When the daemon was told to cancel the command, or 0. */
    long long cancelled_at;
    /* Since when the output has waited for its reader, and whether some was given up. */
    long long output_at;
    bool output_dropped, errors_dropped;
    sigset_t mask;
    struct sigaction actions[STOPS];
    void (*on_pipe)(int);
};

/* A failure shows at the next read. */
static void send_frame(int link, char kind, const void *data, size_t size) {
    unsigned char header[HEADER] = {kind, size >> 24, size >> 16, size >> 8, size};
    static struct vx_bytes frame;
    frame.size = 0;
    vx_append(&frame, header, HEADER);
    vx_append(&frame, data, size);
    vx_write_all(link, frame.data, frame.size);
}

static bool read_exactly(int link, void *target, size_t size) {
    for (char *next = target; size;) {
        ssize_t count = read(link, next, size);
        if (count < 0 && errno == EINTR) continue;
        if (count <= 0) return false;
        next += count;
        size -= (size_t)count;
    }
    return true;
}

/* The frame's kind, or 0 at the connection's end. A NUL follows the body. */
static char receive_frame(int link, struct vx_bytes *body) {
    unsigned char header[HEADER];
    if (!read_exactly(link, header, HEADER)) return 0;
    body->size = (size_t)header[1] << 24 | header[2] << 16 | header[3] << 8 | header[4];
    if (body->size > LARGEST_FRAME) return 0;
    body->capacity = body->size + 1;
    body->data = vx_resize(body->data, body->capacity);
    body->data[body->size] = '\0';
    return read_exactly(link, body->data, body->size) ? (char)header[0] : 0;
}

static bool send_request(int link, char **words) {
    char directory[PATH_MAX];
    if (!getcwd(directory, sizeof directory)) return false;
    int terminal = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (terminal >= 0) close(terminal);
    size_t count = 0;
    while (words[count]) count++;

    struct winsize window = {0};
    ioctl(1, TIOCGWINSZ, &window);

    struct vx_bytes request = {0};
    vx_append_text(&request, vx_format("%s%s%s%s %d", isatty(0) ? "0" : "", isatty(1) ? "1" : "", isatty(2) ? "2" : "",
                                       terminal >= 0 ? "t" : "", window.ws_col));
    vx_append_text(&request, directory);
    vx_append_text(&request, vx_format("%zu", count));
    for (char **word = words; *word; word++) vx_append_text(&request, *word);
    for (char **entry = environ; *entry; entry++) vx_append_text(&request, *entry);
    send_frame(link, 'R', request.data, request.size);
    return true;
}

static void on_stop(int number) {
    caught = number;
}

/* The signals arrive only within pselect. One that the caller ignores, as under nohup, stays ignored. */
static void catch_signals(struct relay *relay) {
    sigset_t blocked;
    sigemptyset(&blocked);
    for (int i = 0; i < STOPS; i++) sigaddset(&blocked, stops[i]);
    sigprocmask(SIG_BLOCK, &blocked, &relay->mask);
    for (int i = 0; i < STOPS; i++) {
        sigaction(stops[i], NULL, &relay->actions[i]);
        if (relay->actions[i].sa_handler != SIG_IGN) sigaction(stops[i], &(struct sigaction){.sa_handler = on_stop}, NULL);
    }
}

/* Leaves the process as it was found, for the program that it becomes. */
static void let_go(struct relay *relay) {
    if (caught) exit(128 + caught);
    close(relay->link);
    signal(SIGPIPE, relay->on_pipe);
    for (int i = 0; i < STOPS; i++) sigaction(stops[i], &relay->actions[i], NULL);
    sigprocmask(SIG_SETMASK, &relay->mask, NULL);
}

/* The body holds a directory, a count, that many arguments, and then the environment. Returns if it does not. */
static void become(struct vx_bytes *body) {
    char *end = body->data + body->size, *next = body->data + strlen(body->data) + 1, *none = NULL;
    long count = next < end ? atol(next) : 0, found = 0;
    if (count < 1) return;
    struct vx_bytes lists = {0};
    while ((next += strlen(next) + 1) < end) {
        vx_append(&lists, &next, sizeof next);
        if (++found == count) vx_append(&lists, &none, sizeof none);
    }
    if (found < count) return;
    vx_append(&lists, &none, sizeof none);
    char **arguments = (char **)(void *)lists.data;
    environ = arguments + count + 1;
    /* The path is absolute. This is execvp for the sake of scripts with no first line. */
    if (chdir(body->data) == 0) execvp(arguments[0], arguments);
    vx_fail(4, "tool_failed", "Check that the file exists and is executable.", "Cannot run %s: %s", arguments[0],
            strerror(errno));
}

static _Noreturn void lose_daemon(char **words) {
    if (caught) exit(128 + caught);
    const char *message = "The daemon ended before the command did";
    const char *hint = "Run the command again. An apply that was cut short is rolled back first.";
    for (char **word = words; *word && strcmp(*word, "--") != 0; word++) {
        if (strcmp(*word, "--json") == 0 || strcmp(*word, "--output=json") == 0 ||
            (strcmp(*word, "--output") == 0 && word[1] && strcmp(word[1], "json") == 0)) {
            printf("{\"error\": {\"code\": \"io\", \"message\": \"%s\", \"hint\": \"%s\"}}\n", message, hint);
            exit(4);
        }
    }
    vx_fail(4, "io", hint, "%s", message);
}

static void give_input(struct relay *relay) {
    static char block[LARGEST_READ];
    ssize_t count = read(0, block, relay->wanted < sizeof block ? relay->wanted : sizeof block);
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) return;
    if (count < 0) {
        send_frame(relay->link, 'F', strerror(errno), strlen(strerror(errno)));
    } else {
        send_frame(relay->link, 'I', block, (size_t)count);
    }
    relay->wanted = 0;
}

static long long now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000LL + time.tv_nsec / 1000000;
}

/* Cancels the command, once, and gives up on one that does not stop. */
static void pass_on_signal(struct relay *relay) {
    if (caught && !relay->cancelled_at) {
        send_frame(relay->link, 'C', "", 0);
        relay->cancelled_at = now();
    } else if (caught && now() > relay->cancelled_at + STOP_MILLIS) {
        exit(128 + caught);
    }
}

/* A command that was cancelled does not wait for a reader that has stopped reading. */
static bool reader_is_late(const struct relay *relay, long long waiting_since) {
    long long since = waiting_since > relay->cancelled_at ? waiting_since : relay->cancelled_at;
    return relay->cancelled_at && now() > since + READER_MILLIS;
}

/* Waits within pselect, since a write that blocked would not see a signal. */
static void write_errors(struct relay *relay, const char *data, size_t size) {
    for (long long since = now(); size && !relay->errors_dropped;) {
        fd_set writable;
        FD_ZERO(&writable);
        FD_SET(2, &writable);
        int ready = pselect(3, NULL, &writable, NULL, caught ? &tick : NULL, &relay->mask);
        ssize_t count = ready > 0 ? write(2, data, size < PIPE_BUF ? size : PIPE_BUF) : ready;
        if (count < 0 && errno != EINTR && errno != EAGAIN) return;
        if (count > 0) {
            data += count;
            size -= (size_t)count;
        }
        pass_on_signal(relay);
        relay->errors_dropped = size && reader_is_late(relay, since);
    }
}

static void end_output(struct relay *relay, const char *failure) {
    send_frame(relay->link, 'W', failure, strlen(failure));
    relay->output.size = relay->written = 0;
}

/* Writes no more than a pipe takes without blocking: an MCP client may read nothing until it has written all. */
static void write_output(struct relay *relay) {
    size_t size = relay->output.size - relay->written;
    ssize_t count = write(1, relay->output.data + relay->written, relay->output_is_file || size < PIPE_BUF ? size : PIPE_BUF);
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) return;
    if (count < 0 || (relay->written += (size_t)count) == relay->output.size) {
        end_output(relay, count < 0 ? strerror(errno) : "");
    }
}

/* False if the command needs a JVM of its own. */
static bool obey(struct relay *relay) {
    static struct vx_bytes body;
    switch (receive_frame(relay->link, &body)) {
    case 'O':
        vx_append(&relay->output, body.data, body.size);
        relay->output_at = now();
        return true;
    case 'E':
        write_errors(relay, body.data, body.size);
        return true;
    case 'N':
        relay->wanted = (size_t)atol(body.data);
        return true;
    case 'X':
        exit(caught && (relay->output_dropped || atoi(body.data) == CANCELLED) ? 128 + caught : atoi(body.data));
    case 'P':
        let_go(relay);
        become(&body);
        lose_daemon(relay->words);
    case 'J':
        let_go(relay);
        return false;
    default:
        lose_daemon(relay->words);
    }
}

/* macOS's poll does not work on terminals. */
static void follow(struct relay *relay) {
    for (;;) {
        pass_on_signal(relay);
        if (relay->output.size && (relay->output_dropped || reader_is_late(relay, relay->output_at))) {
            relay->output_dropped = true;
            end_output(relay, "Broken pipe");
        }
        fd_set readable, writable;
        FD_ZERO(&readable);
        FD_ZERO(&writable);
        FD_SET(relay->link, &readable);
        if (relay->wanted) FD_SET(0, &readable);
        if (relay->output.size) FD_SET(1, &writable);
        if (pselect(relay->link + 1, &readable, &writable, NULL, caught ? &tick : NULL, &relay->mask) < 0) {
            if (errno != EINTR) vx_fail(4, "io", NULL, "Cannot wait for the daemon: %s", strerror(errno));
            continue;
        }
        if (FD_ISSET(1, &writable)) write_output(relay);
        if (FD_ISSET(0, &readable)) give_input(relay);
        if (FD_ISSET(relay->link, &readable) && !obey(relay)) return;
    }
}

enum vx_outcome vx_relay(int link, char **words) {
    struct relay relay = {.link = link, .words = words, .on_pipe = signal(SIGPIPE, SIG_IGN)};
    struct vx_bytes nothing = {0};
    bool answered = link < FD_SETSIZE && send_request(link, words) &&
                    poll(&(struct pollfd){.fd = link, .events = POLLIN}, 1, START_MILLIS) > 0;
    if (!answered || receive_frame(link, &nothing) != 'A') {
        close(link);
        signal(SIGPIPE, relay.on_pipe);
        return answered ? VX_DROPPED : VX_NO_ANSWER;
    }
    struct stat output;
    relay.output_is_file = fstat(1, &output) == 0 && S_ISREG(output.st_mode);
    catch_signals(&relay);
    follow(&relay);
    return VX_NEEDS_OWN_JVM;
}
