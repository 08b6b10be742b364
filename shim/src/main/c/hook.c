#include "hook.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "entry.h"
#include "session.h"

/* As Dialect.java. Each format takes the name, and `set` then the value in its quotes. */
struct dialect {
    const char *name, *set, *unset;
    enum { POSIX, FISH, JSON } quoting;
};

static const struct dialect DIALECTS[] = {
    {"bash", "export %s='%s';\n", "unset -v %s;\n", POSIX},
    {"zsh", "export %s='%s';\n", "unset -v %s;\n", POSIX},
    {"fish", "set -gx %s '%s';\n", "set -eg %s;\n", FISH},
    {"nu", "{\"name\":\"%s\",\"value\":\"%s\"}\n", "{\"name\":\"%s\",\"value\":null}\n", JSON},
    {"xonsh", "__xonsh__.env[\"%s\"] = \"%s\"\n", "__xonsh__.env.pop(\"%s\", None)\n", JSON},
};

static const struct dialect *dialect_named(const char *name) {
    for (size_t i = 0; name && i < sizeof DIALECTS / sizeof *DIALECTS; i++) {
        if (!strcmp(DIALECTS[i].name, name)) return &DIALECTS[i];
    }
    return NULL;
}

static void add(struct vx_bytes *out, const char *text) {
    vx_append(out, text, strlen(text));
}

static char *escaped(const struct dialect *dialect, const char *text) {
    struct vx_bytes out = {0};
    for (add(&out, ""); *text; text++) {
        if (dialect->quoting == POSIX && *text == '\'') {
            add(&out, "'\\''");
        } else if (dialect->quoting == JSON && (unsigned char)*text < ' ') {
            add(&out, vx_format("\\u%04x", *text));
        } else {
            if (dialect->quoting != POSIX && strchr(dialect->quoting == FISH ? "\\'" : "\\\"", *text)) add(&out, "\\");
            vx_append(&out, text, 1);
        }
    }
    return out.data;
}

/* Adds a statement for the variable that `text` starts with, if it is no longer as it came. */
static void tell(struct vx_bytes *out, const struct dialect *dialect, char **given, const char *text) {
    size_t length = strcspn(text, "=");
    if (!vx_is_name(text, length)) return;
    const char *name = vx_format("%.*s", (int)length, text), *now = getenv(name), *before = NULL;
    for (; *given && !before; given++) {
        if (!strncmp(*given, name, length) && (*given)[length] == '=') before = *given + length + 1;
    }
    if (now && (!before || strcmp(now, before))) add(out, vx_format(dialect->set, name, escaped(dialect, now)));
    if (!now && before) add(out, vx_format(dialect->unset, name));
}

static bool is_same(const char *mark, const char *other) {
    return mark && !strcmp(mark, other);
}

static void say_if_new(const char *text, const char *last) {
    if (text && !is_same(last, vx_mark(text))) vx_write_all(STDERR_FILENO, text, strlen(text));
}

static void try_prompt(const struct dialect *dialect, bool status) {
    struct vx_session session = vx_undo();
    struct vx_bytes entry = {0}, out = {0};
    char here[PATH_MAX];
    if (!vx_find_entry("", &entry)) {
        /* The shell's directory was deleted, and no JVM starts in such a one. */
        if (!getcwd(here, sizeof here)) exit(0);
    } else if (session.intact && is_same(vx_last(&session, 'i'), vx_field(&entry, 'I', NULL))) {
        exit(0);
    } else if (vx_apply(&session, &entry, true)) {
        tell(&out, dialect, session.given, "PATH");
        VX_EACH(name, &session.fields, 'v') {
            bool again = false;
            VX_EACH(change, &entry, 'S') again |= strcspn(change, "=") == strlen(name) && !strncmp(change, name, strlen(name));
            if (!again) tell(&out, dialect, session.given, name);
        }
        VX_EACH(change, &entry, 'S') tell(&out, dialect, session.given, change);
        tell(&out, dialect, session.given, VX_RECORD);
        say_if_new(vx_field(&entry, 'W', NULL), vx_last(&session, 'w'));
        if (status && vx_last(&session, 't')) say_if_new(vx_field(&entry, 'T', NULL), vx_last(&session, 't'));
        exit(!vx_write_all(STDOUT_FILENO, out.data, out.size));
    }
    vx_redo(&session);
}

static void try_activation(char **words) {
    struct vx_bytes key = {0}, entry = {0};
    vx_append_text(&key, vx_library());
    for (char **word = words; *word; word++) add(&key, vx_format(word == words ? "%s" : " %s", *word));
    if (!vx_load_entry(vx_format("activate-%016" PRIx64, vx_hash(key.data, key.size)), &entry)) return;
    VX_EACH(script, &entry, 'A') exit(!vx_write_all(STDOUT_FILENO, script, strlen(script)));
}

void vx_try_hook(char **words) {
    if (*words && !strcmp(*words, "activate")) try_activation(words);
    if (!*words || strcmp(*words, "hook-env")) return;
    const char *shell = vx_variable("VERSIONX_SHELL");
    bool status = false;
    while (*++words) {
        if ((!strcmp(*words, "-s") || !strcmp(*words, "--shell")) && words[1]) {
            shell = *++words;
        } else if (!strcmp(*words, "--status")) {
            status = true;
        } else if (strcmp(*words, "--quiet")) {
            return;
        }
    }
    if (dialect_named(shell)) try_prompt(dialect_named(shell), status);
}
