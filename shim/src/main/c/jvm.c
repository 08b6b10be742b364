#include "jvm.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base.h"

void vx_become_jvm(char **words) {
    size_t count = 0;
    while (words[count]) count++;
    char **line = vx_resize(NULL, (count + 2) * sizeof *line);
    line[0] = vx_format("%s/launcher.sh", vx_library());
    memcpy(line + 1, words, (count + 1) * sizeof *line);
    execv(line[0], line);
    vx_fail(4, "io", "Link to bin/versionx, and do not copy it. Or install again, with: versionx self-install",
            "Cannot run %s: %s", line[0], strerror(errno));
}
