/* What Versionx has changed in this process's environment. Session.java describes the record, and does the same. */
#ifndef VX_SESSION_H
#define VX_SESSION_H

#include "base.h"

#define VX_RECORD "__VERSIONX_STATE"

struct vx_session {
    char **given;           /* The environment as it came. */
    struct vx_bytes fields; /* The record. */
    long position;          /* Where our entries stood on PATH, or -1. */
    bool intact;            /* Whether they were all still there. */
};

/* Takes our changes out of the environment. */
struct vx_session vx_undo(void);

/* Gives the process back the environment that it came with. */
void vx_redo(const struct vx_session *session);

/* Makes an entry's changes after vx_undo, for a prompt or for a program. False if the entry is not fit. */
bool vx_apply(const struct vx_session *session, const struct vx_bytes *entry, bool prompt);

/* The text of a field that says what the last prompt had. A new shell has none. */
const char *vx_last(const struct vx_session *session, char letter);

/* The hash of a text, in hex. NULL counts as empty. */
char *vx_mark(const char *text);

/* Whether any shell takes the first `length` bytes for the name of a variable. */
bool vx_is_name(const char *name, size_t length);

#endif
