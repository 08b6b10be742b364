#include "entry.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { HEADER = 20, LARGEST = 8 << 20, VARIANTS = 4, PRINT = 18 };

const char *vx_field(const struct vx_bytes *fields, char letter, const char *previous) {
    size_t at = previous ? (size_t)(previous - fields->data) + strlen(previous) + 1 : 0;
    for (; at < fields->size; at += strlen(fields->data + at) + 1) {
        if (fields->data[at] == letter) return fields->data + at + 1;
    }
    return NULL;
}

/* A pipe in a file's place must not hold up the prompt. */
static bool read_file(const char *path, bool own, struct vx_bytes *bytes) {
    int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0) return false;
    struct stat facts;
    bytes->size = 0;
    bool read = !fstat(fd, &facts) && S_ISREG(facts.st_mode) && facts.st_size <= LARGEST &&
                (!own || facts.st_uid == geteuid()) && vx_read_all(fd, bytes);
    close(fd);
    return read;
}

static char *cached(const char *name) {
    static char *cache;
    if (!cache) cache = vx_cache_directory();
    return cache ? vx_format("%s/shell/%s", cache, name) : NULL;
}

bool vx_load_entry(const char *name, struct vx_bytes *entry) {
    const char *path = cached(name);
    if (!path || !read_file(path, true, entry) || entry->size <= HEADER || entry->data[entry->size - 1]) return false;
    char header[HEADER];
    snprintf(header, sizeof header, "vx1%016" PRIx64, vx_hash(entry->data + HEADER, entry->size - HEADER));
    return !memcmp(header, entry->data, HEADER);
}

/* As Fingerprint.java. */
static const char *fingerprint(const char *path, char print[PRINT]) {
    static struct vx_bytes content;
    struct stat facts;
    uint64_t hash = 0;
    if (stat(path, &facts)) return "-";
    if (S_ISDIR(facts.st_mode)) {
        DIR *directory = opendir(path);
        if (!directory) return "?";
        for (struct dirent *next; (next = readdir(directory));) {
            if (strcmp(next->d_name, ".") && strcmp(next->d_name, "..")) {
                hash += vx_hash(next->d_name, strlen(next->d_name));
            }
        }
        closedir(directory);
    } else if (S_ISREG(facts.st_mode) && read_file(path, false, &content)) {
        hash = vx_hash(content.data, content.size);
    } else {
        return "?";
    }
    snprintf(print, PRINT, "%c%016" PRIx64, S_ISDIR(facts.st_mode) ? 'd' : 'f', hash);
    return print;
}

static bool has_variables(const struct vx_bytes *entry) {
    VX_EACH(condition, entry, 'e') {
        size_t length = strcspn(condition, "=");
        const char *value = getenv(vx_format("%.*s", (int)length, condition));
        if (condition[length] ? !value || strcmp(value, condition + length + 1) : value != NULL) return false;
    }
    return true;
}

static bool has_files(const struct vx_bytes *entry) {
    VX_EACH(condition, entry, 'f') {
        char buffer[PRINT];
        const char *space = strchr(condition, ' ');
        if (!space) return false;
        const char *print = fingerprint(space + 1, buffer);
        if (strlen(print) != (size_t)(space - condition) || strncmp(print, condition, strlen(print))) return false;
    }
    return true;
}

/* Whether the directories from `here` up to the entry's, which is its first `top` bytes, add nothing. */
static bool reaches(const struct vx_bytes *entry, const char *here, size_t top) {
    if (here[top] && !vx_field(entry, 'n', NULL)) return false;
    for (size_t end = strlen(here); end > top; end--) {
        if (here[end] && here[end] != '/') continue;
        VX_EACH(name, entry, 'n') {
            char path[PATH_MAX];
            if (snprintf(path, sizeof path, "%.*s/%s", (int)end, here, name) >= PATH_MAX) return false;
            if (!access(path, F_OK)) return false;
        }
    }
    return true;
}

/* Any of our variables, or of rtx's, may change the answer. Their order does not. */
static uint64_t our_variables(void) {
    uint64_t sum = 0;
    for (char **next = environ; *next; next++) {
        if ((!strncmp(*next, "VERSIONX_", 9) && strncmp(*next, "VERSIONX_SHELL=", 15)) || !strncmp(*next, "RTX_", 4)) {
            sum += vx_hash(*next, strlen(*next));
        }
    }
    return sum;
}

static bool find_at(const char *here, size_t top, const char *tools, struct vx_bytes *entry) {
    char *directory = vx_format("%.*s", (int)top, here);
    struct vx_bytes key = {0};
    vx_append_text(&key, vx_library());
    vx_append_text(&key, directory);
    vx_append(&key, tools, strlen(tools));
    uint64_t name = vx_hash(key.data, key.size) + our_variables();
    for (int variant = 0; variant < VARIANTS; variant++) {
        if (!vx_load_entry(vx_format("%016" PRIx64 "-%d", name, variant), entry)) return false;
        const char *own = vx_field(entry, 'd', NULL);
        if (own && !strcmp(own, directory) && vx_field(entry, 'I', NULL) && has_variables(entry) &&
            reaches(entry, here, top) && has_files(entry)) {
            return true;
        }
    }
    return false;
}

bool vx_find_entry(const char *tools, struct vx_bytes *entry) {
    char here[PATH_MAX];
    if (!getcwd(here, sizeof here)) return false;
    for (size_t top = strlen(here); top > 0; top--) {
        if ((top == 1 || !here[top] || here[top] == '/') && find_at(here, top, tools, entry)) return true;
    }
    return false;
}
