/* What every part of the program needs: errors, memory, bytes and places. */
#ifndef VX_BASE_H
#define VX_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

extern char **environ;

/* Prints an error as the command line does, and exits with `status`. `hint` may be NULL. */
_Noreturn void vx_fail(int status, const char *code, const char *hint, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* realloc that cannot fail. The program is short-lived, so little is ever freed. */
void *vx_resize(void *block, size_t size);

/* A new string, as printf would print it. */
char *vx_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A growing run of bytes. All zeros is an empty one. */
struct vx_bytes {
    char *data;
    size_t size;
    size_t capacity;
};

void vx_append(struct vx_bytes *bytes, const void *data, size_t size);

/* Appends the text and its closing NUL. */
void vx_append_text(struct vx_bytes *bytes, const char *text);

/* Appends all that is left to read, and leaves a NUL after it, which `size` does not count. */
bool vx_read_all(int fd, struct vx_bytes *bytes);

bool vx_write_all(int fd, const void *data, size_t size);

/* FNV-1a. It names files, and is no defence against anyone. */
uint64_t vx_hash(const void *data, size_t size);

/* A variable of the environment. An empty one counts as unset. */
const char *vx_variable(const char *name);

/* In a list such as PATH, the entry after this one, or NULL. */
const char *vx_next_entry(const char *entry);

/* The directory of this build, which holds this program, its jars and launcher.sh. */
const char *vx_library(void);

/* The directories that Java's Directories names, though not normalised. NULL if there is no home. */
char *vx_data_directory(void);
char *vx_config_directory(void);
char *vx_cache_directory(void);

#endif
