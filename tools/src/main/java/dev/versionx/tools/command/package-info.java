/** The command line's syntax as data: commands, and the flags that are derived from a request record. */
@NullMarked
package dev.versionx.tools.command;

import org.jspecify.annotations.NullMarked;
