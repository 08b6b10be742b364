#include "base.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

void vx_fail(int status, const char *code, const char *hint, const char *format, ...) {
    va_list values;
    va_start(values, format);
    fprintf(stderr, "error[%s]: ", code);
    vfprintf(stderr, format, values);
    va_end(values);
    fprintf(stderr, "\n%s%s%s", hint ? "hint: " : "", hint ? hint : "", hint ? "\n" : "");
    exit(status);
}

void *vx_resize(void *block, size_t size) {
    void *resized = realloc(block, size ? size : 1);
    if (!resized) vx_fail(4, "io", NULL, "Out of memory");
    return resized;
}

char *vx_format(const char *format, ...) {
    va_list values;
    va_start(values, format);
    char *text;
    int size = vasprintf(&text, format, values);
    va_end(values);
    if (size < 0) vx_fail(4, "io", NULL, "Out of memory");
    return text;
}

void vx_append(struct vx_bytes *bytes, const void *data, size_t size) {
    if (bytes->size + size >= bytes->capacity) {
        bytes->capacity = 2 * (bytes->size + size) + 256;
        bytes->data = vx_resize(bytes->data, bytes->capacity);
    }
    if (size) memcpy(bytes->data + bytes->size, data, size);
    bytes->size += size;
    bytes->data[bytes->size] = '\0';
}

void vx_append_text(struct vx_bytes *bytes, const char *text) {
    vx_append(bytes, text, strlen(text) + 1);
}

bool vx_read_all(int fd, struct vx_bytes *bytes) {
    for (;;) {
        char block[4096];
        ssize_t count = read(fd, block, sizeof block);
        if (count < 0 && errno == EINTR) continue;
        vx_append(bytes, block, count < 0 ? 0 : (size_t)count);
        if (count <= 0) return count == 0;
    }
}

bool vx_write_all(int fd, const void *data, size_t size) {
    for (const char *next = data; size;) {
        ssize_t count = write(fd, next, size);
        if (count >= 0) {
            next += count;
            size -= (size_t)count;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

uint64_t vx_hash(const void *data, size_t size) {
    uint64_t hash = 0xcbf29ce484222325u;
    for (size_t i = 0; i < size; i++) hash = (hash ^ ((const unsigned char *)data)[i]) * 0x100000001b3u;
    return hash;
}

const char *vx_variable(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

const char *vx_next_entry(const char *entry) {
    const char *colon = strchr(entry, ':');
    return colon ? colon + 1 : NULL;
}

static bool find_self(char path[PATH_MAX]) {
#ifdef __APPLE__
    char started[PATH_MAX];
    uint32_t size = sizeof started;
    return _NSGetExecutablePath(started, &size) == 0 && realpath(started, path);
#else
    ssize_t size = readlink("/proc/self/exe", path, PATH_MAX - 1);
    if (size > 0) path[size] = '\0';
    return size > 0;
#endif
}

const char *vx_library(void) {
    static char path[PATH_MAX];
    if (!*path) {
        if (!find_self(path)) {
            vx_fail(4, "io", "Mount /proc, or run launcher.sh in lib/versionx/build-*/.",
                    "Cannot find where this program is: %s", strerror(errno));
        }
        *strrchr(path, '/') = '\0';
    }
    return path;
}

static const char *absolute(const char *name) {
    const char *value = vx_variable(name);
    return value && *value == '/' ? value : NULL;
}

static char *locate(const char *own, const char *xdg, const char *under_home) {
    const char *home = absolute("HOME"), *given = vx_variable(own);
    if (!given && strcmp(own, "VERSIONX_CONFIG_DIR")) given = vx_variable(vx_format("RTX%s", strchr(own, '_')));
    if (!given) {
        if (absolute(xdg)) return vx_format("%s/versionx", absolute(xdg));
        return home ? vx_format("%s/%s/versionx", home, under_home) : NULL;
    }
    if (*given == '/') return vx_format("%s", given);
    if (home && *given == '~' && (!given[1] || given[1] == '/')) return vx_format("%s%s", home, given + 1);
    char here[PATH_MAX];
    return getcwd(here, sizeof here) ? vx_format("%s/%s", here, given) : NULL;
}

char *vx_data_directory(void) {
    return locate("VERSIONX_DATA_DIR", "XDG_DATA_HOME", ".local/share");
}

char *vx_config_directory(void) {
    return locate("VERSIONX_CONFIG_DIR", "XDG_CONFIG_HOME", ".config");
}

char *vx_cache_directory(void) {
    return locate("VERSIONX_CACHE_DIR", "XDG_CACHE_HOME", ".cache");
}
