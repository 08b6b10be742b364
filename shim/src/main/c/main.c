/* bin/versionx. A path that can answer without Java goes before vx_command, and returns when it cannot. */
#include "command.h"
#include "hook.h"
#include "tool.h"

int main(int count, char **arguments) {
    char **words = count > 0 ? arguments + 1 : arguments;
    vx_try_shim(arguments);
    vx_try_hook(words);
    vx_try_exec(words);
    vx_command(words);
}
