#include "command.h"

#include "jvm.h"

void vx_command(char **words) {
    vx_become_jvm(words);
}
