/** A command's streams, terminal and global flags. */
@NullMarked
package dev.versionx.cli.console;

import org.jspecify.annotations.NullMarked;
