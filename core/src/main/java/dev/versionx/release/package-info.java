/** Plans releases and changesets. It reads the workspace and git, has {@code release.decide} choose, and spells out the steps. */
@NullMarked
package dev.versionx.release;

import org.jspecify.annotations.NullMarked;
