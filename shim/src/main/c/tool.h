/* Shims and `exec`, from the cache. */
#ifndef VX_TOOL_H
#define VX_TOOL_H

/* Where the program was started as a shim, becomes the tool. Returns only where it was not. */
void vx_try_shim(char **arguments);

/* Becomes the command of `exec [TOOL@VERSION...] -- COMMAND`, or returns where Java is needed. */
void vx_try_exec(char **words);

#endif
