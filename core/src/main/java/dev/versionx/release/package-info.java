/** Plans releases and changesets from the workspace and git. {@code release.decide} chooses the versions. */
@NullMarked
package dev.versionx.release;

import org.jspecify.annotations.NullMarked;
