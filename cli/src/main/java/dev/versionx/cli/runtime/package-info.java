/** The runtime commands that have rtx's syntax and output. */
@NullMarked
package dev.versionx.cli.runtime;

import org.jspecify.annotations.NullMarked;
