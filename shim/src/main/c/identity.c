#include "identity.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>
#ifdef __APPLE__
#include <dlfcn.h>
#endif

#include "base.h"
#include "jvm.h"

#ifdef __APPLE__
static bool add_confinement(struct vx_bytes *facts) {
    int (*sandbox_check)(pid_t, const char *, int, ...) = dlsym(RTLD_DEFAULT, "sandbox_check");
    gid_t group = getegid();
    vx_append(facts, &group, sizeof group);
    return sandbox_check && sandbox_check(getpid(), NULL, 0) == 0;
}
#else
static bool add_file(struct vx_bytes *bytes, const char *path) {
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) return false;
    bool whole = vx_read_all(fd, bytes);
    close(fd);
    return whole;
}

static bool add_confinement(struct vx_bytes *facts) {
    struct vx_bytes status = {0};
    /* Landlock and unprivileged seccomp filters need this flag, and nothing shows what they forbid. */
    if (!add_file(&status, "/proc/self/status") || strstr(status.data, "\nNoNewPrivs:\t1")) return false;
    static const char *const fields[] = {"\nUid:",    "\nGid:",     "\nGroups:",          "\nCapEff:",
                                         "\nCapBnd:", "\nSeccomp:", "\nSeccomp_filters:", NULL};
    for (const char *const *field = fields; *field; field++) {
        const char *line = strstr(status.data, *field);
        if (line) vx_append(facts, line, 1 + strcspn(line + 1, "\n"));
    }
    static const char *const spaces[] = {"/proc/self/ns/mnt", "/proc/self/ns/user", "/proc/self/ns/net",
                                         "/proc/self/ns/pid", NULL};
    for (const char *const *space = spaces; *space; space++) {
        char name[64];
        ssize_t size = readlink(*space, name, sizeof name);
        if (size > 0) vx_append(facts, name, (size_t)size);
    }
    /* The SELinux or AppArmor label, where there is one. */
    add_file(facts, "/proc/self/attr/current");
    return true;
}
#endif

bool vx_identity(uint64_t *identity) {
    struct vx_bytes facts = {0};
    struct stat root;
    struct utsname machine;
    if (!add_confinement(&facts) || stat("/", &root) != 0 || uname(&machine) != 0) return false;
    mode_t mask = umask(0);
    umask(mask);
    vx_append(&facts, &mask, sizeof mask);
    vx_append(&facts, &root.st_dev, sizeof root.st_dev);
    vx_append(&facts, &root.st_ino, sizeof root.st_ino);
    /* A home directory can be shared by several machines. */
    vx_append_text(&facts, machine.nodename);
    vx_append_text(&facts, vx_library());
    for (const char *const *name = vx_jvm_variables; *name; name++) {
        vx_append_text(&facts, vx_variable(*name) ? vx_variable(*name) : "");
    }
    *identity = vx_hash(facts.data, facts.size);
    return true;
}
