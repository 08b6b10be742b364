/* Decides which callers may share a daemon. */
#ifndef VX_IDENTITY_H
#define VX_IDENTITY_H

#include <stdbool.h>
#include <stdint.h>

/*
 * A digest of all that a process has only one of, and that a command's work depends on: the build, the umask, the
 * credentials, the namespaces and the JVM's options. False in a sandbox that cannot be told from another.
 */
bool vx_identity(uint64_t *identity);

#endif
