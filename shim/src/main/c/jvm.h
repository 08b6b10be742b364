/* Starts a JVM. Finding one and choosing its options are left to launcher.sh, which also serves where there is no C. */
#ifndef VX_JVM_H
#define VX_JVM_H

_Noreturn void vx_become_jvm(char **words);

#endif
