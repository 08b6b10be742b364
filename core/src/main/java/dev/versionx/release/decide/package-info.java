/**
 * Decides which packages to release, and at which versions. Pure functions: nothing here reads a file or starts a
 * process.
 */
@NullMarked
package dev.versionx.release.decide;

import org.jspecify.annotations.NullMarked;
