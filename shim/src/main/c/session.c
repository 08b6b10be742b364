#include "session.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "entry.h"

char *vx_mark(const char *text) {
    return vx_format("%016" PRIx64, vx_hash(text, text ? strlen(text) : 0));
}

bool vx_is_name(const char *name, size_t length) {
    return length && !isdigit((unsigned char)*name) &&
           strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_") >= length;
}

const char *vx_last(const struct vx_session *session, char letter) {
    return vx_field(&session->fields, 'r', NULL) ? NULL : vx_field(&session->fields, letter, NULL);
}

static struct vx_bytes decode(const char *record) {
    struct vx_bytes fields = {0};
    for (; record && *record; record++) {
        char next = *record == ',' ? '\0' : *record;
        if (next == '%' && isxdigit((unsigned char)record[1]) && isxdigit((unsigned char)record[2])) {
            next = (char)strtol((char[]){record[1], record[2], '\0'}, NULL, 16);
            record += 2;
        }
        vx_append(&fields, &next, 1);
    }
    vx_append_text(&fields, "");
    return fields;
}

static void encode(struct vx_bytes *record, char letter, const char *text) {
    vx_append(record, &letter, 1);
    for (; *text; text++) {
        bool plain = (unsigned char)*text >= ' ' && *text != '%' && *text != ',';
        vx_append(record, plain ? text : vx_format("%%%02X", *text), plain ? 1 : 3);
    }
    vx_append(record, ",", 1);
}

/* Where on PATH the first such entry starts, or -1. */
static long offset_of(const char *path, const char *entry) {
    for (const char *next = path; next; next = vx_next_entry(next)) {
        if (strcspn(next, ":") == strlen(entry) && !strncmp(next, entry, strlen(entry))) return next - path;
    }
    return -1;
}

static void remove_entry(struct vx_session *session, const char *ours) {
    const char *path = vx_variable("PATH");
    long at = offset_of(path, ours);
    if (at < 0) {
        session->intact = false;
        return;
    }
    const char *rest = path + at + strlen(ours);
    setenv("PATH", vx_format("%.*s%s", (int)(*rest || !at ? at : at - 1), path, *rest ? rest + 1 : ""), 1);
    if (session->position < 0 || at < session->position) session->position = at;
}

static void put(const char *name, const char *value) {
    if (value) {
        setenv(name, value, 1);
    } else {
        unsetenv(name);
    }
}

/* A value that the user has changed since is the user's. */
static void restore(const char *name) {
    const char *old = NULL, *ours = NULL, *now = getenv(name);
    for (const char *next = name + strlen(name) + 1; *next == 'o' || *next == 'n'; next += strlen(next) + 1) {
        *(*next == 'o' ? &old : &ours) = next + 1;
    }
    if (vx_is_name(name, strlen(name)) && (now && ours ? !strcmp(now, ours) : now == ours)) put(name, old);
}

/* setenv changes the list in place, and frees one that it made itself. */
static char **copy_of_environment(void) {
    size_t count = 0;
    while (environ[count]) count++;
    return memcpy(vx_resize(NULL, (count + 1) * sizeof *environ), environ, (count + 1) * sizeof *environ);
}

struct vx_session vx_undo(void) {
    struct vx_session session = {copy_of_environment(), decode(getenv(VX_RECORD)), -1, true};
    environ = copy_of_environment();
    unsetenv(VX_RECORD);
    VX_EACH(ours, &session.fields, 'p') remove_entry(&session, ours);
    VX_EACH(name, &session.fields, 'v') restore(name);
    if (vx_field(&session.fields, 'r', NULL)) session.position = -1;
    return session;
}

void vx_redo(const struct vx_session *session) {
    environ = session->given;
}

static void insert(const struct vx_bytes *entry, long at, struct vx_bytes *record) {
    const char *path = vx_variable("PATH") ? vx_variable("PATH") : "/usr/local/bin:/usr/bin:/bin";
    struct vx_bytes ours = {0};
    VX_EACH(directory, entry, 'P') {
        if (ours.size) vx_append(&ours, ":", 1);
        vx_append(&ours, directory, strlen(directory));
        encode(record, 'p', directory);
    }
    if (!ours.size) return;
    setenv("PATH",
           (size_t)at > strlen(path) ? vx_format("%s:%s", path, ours.data)
                                     : vx_format("%.*s%s:%s", (int)at, path, ours.data, path + at),
           1);
}

bool vx_apply(const struct vx_session *session, const struct vx_bytes *entry, bool prompt) {
    struct vx_bytes record = {0};
    long at = 0;
    if (prompt) {
        const char *path = vx_variable("PATH") ? vx_variable("PATH") : "", *anchor = vx_last(session, 'a');
        if (!anchor) anchor = vx_format("%.*s", (int)strcspn(path, ":"), path);
        at = session->position >= 0 ? session->position : offset_of(path, anchor);
        encode(&record, 'i', vx_field(entry, 'I', NULL));
        encode(&record, 'w', vx_mark(vx_field(entry, 'W', NULL)));
        encode(&record, 't', vx_mark(vx_field(entry, 'T', NULL)));
        encode(&record, 'a', anchor);
    }
    insert(entry, at < 0 ? 0 : at, &record);
    VX_EACH(change, entry, 'S') {
        size_t length = strcspn(change, "=");
        if (!vx_is_name(change, length)) return false;
        const char *name = vx_format("%.*s", (int)length, change), *value = change[length] ? change + length + 1 : NULL;
        if (value || prompt) {
            encode(&record, 'v', name);
            if (getenv(name)) encode(&record, 'o', getenv(name));
            if (value) encode(&record, 'n', value);
        }
        put(name, value);
    }
    put(VX_RECORD, record.data);
    return true;
}
