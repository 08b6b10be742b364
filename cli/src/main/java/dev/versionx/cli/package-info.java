/** The command line: it parses, calls the dispatcher or starts a server, and prints. Only {@code Main} knows the process. */
@NullMarked
package dev.versionx.cli;

import org.jspecify.annotations.NullMarked;
