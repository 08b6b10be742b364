/* Sends a command to a JVM, and does for it what only this process can. The frames are those of Java's Frame. */
#ifndef VX_RELAY_H
#define VX_RELAY_H

/* In each case nothing has been done, read or printed, and the command can be run elsewhere. */
enum vx_outcome { VX_DROPPED, VX_NO_ANSWER, VX_NEEDS_OWN_JVM };

/* Exits or execs as the command says, or else closes `link` and returns. */
enum vx_outcome vx_relay(int link, char **words);

#endif
