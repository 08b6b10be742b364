/**
 * Plans releases and changesets. It reads the workspace and git, lets {@code release.decide} choose the versions, and
 * builds the steps.
 */
@NullMarked
package dev.versionx.release;

import org.jspecify.annotations.NullMarked;
