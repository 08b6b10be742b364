/** Carries a parsed command to the dispatcher, and prints the reply. */
@NullMarked
package dev.versionx.cli.call;

import org.jspecify.annotations.NullMarked;
