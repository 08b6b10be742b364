/** The list of commands, and the parser, help, manual and completion that are made from it. */
@NullMarked
package dev.versionx.cli.syntax;

import org.jspecify.annotations.NullMarked;
