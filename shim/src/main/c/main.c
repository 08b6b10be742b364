/* bin/versionx. A path that can answer without Java goes before vx_command, and returns when it cannot. */
#include "command.h"

int main(int count, char **arguments) {
    vx_command(count > 0 ? arguments + 1 : arguments);
}
