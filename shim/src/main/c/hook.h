/* `hook-env` and `activate`, from the cache. */
#ifndef VX_HOOK_H
#define VX_HOOK_H

/* Prints the answer and exits, or returns where Java is needed. `words` are those after the program's name. */
void vx_try_hook(char **words);

#endif
