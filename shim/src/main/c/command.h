/* Hands a command line to the Java program. */
#ifndef VX_COMMAND_H
#define VX_COMMAND_H

/* Becomes `versionx WORDS...`, with this process's directory, environment and streams. `words` ends with NULL. */
_Noreturn void vx_command(char **words);

#endif
