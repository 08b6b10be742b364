/** Lays out the distribution: the launcher, the jars and their class archive. Uses only {@code core}. */
@NullMarked
package dev.versionx.cli.install;

import org.jspecify.annotations.NullMarked;
