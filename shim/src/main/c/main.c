/* bin/versionx. A path that can answer without Java goes before vx_command, and returns when it cannot. */
#include "command.h"
#include "hook.h"
#include "tool.h"

#include <fcntl.h>

/* The next file to be opened would take the place of a closed stream. */
static void fill_closed_streams(void) {
    for (int stream = 0; stream <= 2; stream++) {
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0) {
            return;
        }
    }
}

int main(int count, char **arguments) {
    char **words = count > 0 ? arguments + 1 : arguments;
    vx_try_shim(arguments);
    vx_try_hook(words);
    vx_try_exec(words);
    fill_closed_streams();
    vx_command(words);
}
