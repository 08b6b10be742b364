/** The commands that start, stop and list daemons. */
@NullMarked
package dev.versionx.cli.daemon;

import org.jspecify.annotations.NullMarked;
