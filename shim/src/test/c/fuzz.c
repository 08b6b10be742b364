/*
 * Fuzz targets for what the shim reads: its record in the environment, a cached entry, and the daemon's frames.
 * FUZZ_TARGET names one. It is run in an empty directory, and built by build.sh, which leads exit, chdir and execvp here.
 */
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "entry.h"
#include "hook.h"
#include "relay.h"
#include "session.h"

enum { LARGEST_INPUT = 16 << 10 };

static sigjmp_buf ended;
static char here[PATH_MAX];

_Noreturn void exit(int status) {
    (void)status;
    siglongjmp(ended, 1);
}

int chdir(const char *directory) {
    return *directory ? 0 : -1;
}

/* Reads what the system would, so that the sanitizer sees a list with no end. */
int execvp(const char *program, char *const arguments[]) {
    volatile size_t size = strlen(program);
    for (char *const *next = arguments; *next; next++) size += strlen(*next);
    for (char **next = environ; *next; next++) size += strlen(*next);
    exit(0);
}

/* A line is a field. With no slash, no field names a file outside the directory. */
static struct vx_bytes fields_of(const uint8_t *data, size_t size) {
    struct vx_bytes fields = {0};
    for (size_t i = 0; i < size; i++) vx_append(&fields, data[i] == '\n' ? "" : data[i] == '/' ? "_" : (const char *)data + i, 1);
    vx_append_text(&fields, "");
    vx_append_text(&fields, "Iid");
    return fields;
}

static void require_same(const char *name, const char *before) {
    const char *now = getenv(name);
    if (now && before ? strcmp(now, before) : now != before) abort();
}

/* The first line is a record, which may be anything. The rest is an entry, and taking it back must leave no trace. */
static void session(const uint8_t *data, size_t size) {
    struct vx_bytes entry = fields_of(data, size);
    setenv(VX_RECORD, entry.data, 1);
    struct vx_session first = vx_undo();
    const char *path = getenv("PATH"), *set = getenv("A"), *unset = getenv("B");
    /* Java never writes these: a variable twice, PATH or the record as a variable, or a directory that PATH cannot hold. */
    bool fit = path && !strcmp(path, "/one:/two");
    VX_EACH(directory, &entry, 'P') fit &= *directory && !strchr(directory, ':');
    VX_EACH(change, &entry, 'S') {
        fit &= strncmp(change, "PATH", 4) && strncmp(change, VX_RECORD, strlen(VX_RECORD));
        for (const char *later = change; (later = vx_field(&entry, 'S', later));) fit &= *later != *change;
    }
    if (!vx_apply(&first, &entry, true) || !fit) return;
    vx_undo();
    require_same("PATH", path);
    require_same("A", set);
    require_same("B", unset);
}

/* The entry gets the right name and hash, or nothing would get past them. */
static void entry(const uint8_t *data, size_t size) {
    struct vx_bytes fields = fields_of(data, size), key = {0};
    vx_append_text(&fields, vx_format("d%s", here));
    vx_append_text(&key, vx_library());
    vx_append_text(&key, here);
    /* libFuzzer's children overlap, so each has its own cache. */
    char *cache = vx_format("%s/%d", here, (int)getpid()), *home = vx_format("%s/versionx", cache);
    char *folder = vx_format("%s/shell", home);
    mkdir(cache, 0700);
    mkdir(home, 0700);
    mkdir(folder, 0700);
    int file = open(vx_format("%s/%016" PRIx64 "-0", folder, vx_hash(key.data, key.size)), O_WRONLY | O_CREAT | O_TRUNC, 0600);
    char *header = vx_format("vx1%016" PRIx64, vx_hash(fields.data, fields.size));
    if (!vx_write_all(file, header, strlen(header) + 1) || !vx_write_all(file, fields.data, fields.size)) abort();
    close(file);
    setenv("XDG_CACHE_HOME", cache, 1);
    struct vx_bytes found = {0};
    bool conditional = vx_field(&fields, 'e', NULL) || vx_field(&fields, 'f', NULL) || strcmp(vx_field(&fields, 'd', NULL), here);
    if (!conditional && !vx_find_entry("", &found)) abort();
    vx_try_hook((char *[]){"hook-env", "--status", "-s", (char *[]){"bash", "fish", "nu"}[size % 3], NULL});
}

/* What a daemon sends after it has accepted the request. */
static void frames(const uint8_t *data, size_t size) {
    static int ends[2] = {-1, -1};
    close(ends[0]);
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) || !vx_write_all(ends[1], "A\0\0\0\0", 5) || !vx_write_all(ends[1], data, size)) abort();
    close(ends[1]);
    vx_relay(ends[0], (char *[]){"status", "--json", NULL});
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char **real = environ, *fresh[] = {"PATH=/one:/two", "A=old", NULL};
    const char *target = getenv("FUZZ_TARGET");
    if (!target || !getcwd(here, sizeof here)) abort();
    if (size > LARGEST_INPUT) return 0;
    environ = fresh;
    if (!sigsetjmp(ended, 1)) (!strcmp(target, "session") ? session : !strcmp(target, "entry") ? entry : frames)(data, size);
    environ = real;
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    return 0;
}

#ifdef REPLAY
/* Without libFuzzer, runs each file that is named. */
int main(int count, char **files) {
    for (int i = 1; i < count; i++) {
        struct vx_bytes input = {0};
        int file = open(files[i], O_RDONLY);
        if (file < 0 || !vx_read_all(file, &input)) abort();
        close(file);
        LLVMFuzzerTestOneInput((const uint8_t *)input.data, input.size);
    }
    return 0;
}
#endif
