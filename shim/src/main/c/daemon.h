/* Finds this caller's daemon, or starts it. */
#ifndef VX_DAEMON_H
#define VX_DAEMON_H

#include <stdbool.h>

/*
 * A connection, or -1 where no daemon can run. The client makes the listening socket and hands it to the new JVM, so
 * others can connect, and wait their turn, while that starts.
 */
int vx_daemon_connect(bool *started);

#endif
