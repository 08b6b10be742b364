/* Starts a JVM. Finding one and choosing its options are left to launcher.sh, which also serves where there is no C. */
#ifndef VX_JVM_H
#define VX_JVM_H

/* The variables that shape a JVM as it starts, and so cannot differ between its requests. It ends with NULL. */
extern const char *const vx_jvm_variables[];

_Noreturn void vx_become_jvm(char **words);

/*
 * Starts a JVM that has `socket` as its input, writes to `log` (or nowhere, if that is negative), and keeps nothing else
 * of ours: no terminal, directory, parent, open file or secret. `settings` are its own variables, and end with NULL.
 * A failure shows as the socket's end.
 */
void vx_spawn_jvm(int socket, int log, char **settings);

#endif
