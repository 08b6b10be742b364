/* The answers that Java has cached (see EntryCache.java). Nothing here knows a configuration format. */
#ifndef VX_ENTRY_H
#define VX_ENTRY_H

#include "base.h"

/*
 * An entry is "vx1", the hash of the rest in hex, and a NUL; then fields, each a letter, its text and a NUL.
 *
 * When it holds:  d its directory            e NAME=value, or NAME for a variable that is unset
 *                 f FINGERPRINT PATH         n a name that no directory between it and this one may have
 * What it says:   I its id                   P an entry for PATH          S NAME=value, or NAME to unset
 *                 W warnings, T status       B where a shim looks         G where a program means a missing pin
 *                 M a missing tool           V a virtualenv is missing    X there is an error
 *                 A the output of `activate`
 *
 * Read as fields, a run of bytes is a struct vx_bytes whose last byte, if it has any, is NUL.
 */

/* The text of the first field with this letter after `previous`, which is such a text, or NULL for the start. */
const char *vx_field(const struct vx_bytes *fields, char letter, const char *previous);

#define VX_EACH(text, fields, letter) \
    for (const char *text = NULL; (text = vx_field(fields, letter, text));)

/* Reads a file of the cache, if it is whole and is the user's own. */
bool vx_load_entry(const char *name, struct vx_bytes *entry);

/* Finds an entry that holds for this directory, this environment and these tools, as in "node@22 python@3". */
bool vx_find_entry(const char *tools, struct vx_bytes *entry);

#endif
