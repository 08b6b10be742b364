/** The daemon's socket: its frames, its callers and its life. It knows no command, and uses only {@code core}. */
@NullMarked
package dev.versionx.server.daemon;

import org.jspecify.annotations.NullMarked;
