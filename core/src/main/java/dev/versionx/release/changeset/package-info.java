/** The files in {@code .changeset}, read as changesets reads them. */
@NullMarked
package dev.versionx.release.changeset;

import org.jspecify.annotations.NullMarked;
