/** Decides which packages to release, and at which versions. Nothing here reads a file or starts a process. */
@NullMarked
package dev.versionx.release.decide;

import org.jspecify.annotations.NullMarked;
