/** Chooses new versions, and plans the edits and lockfile patches that reach them. */
@NullMarked
package dev.versionx.update;

import org.jspecify.annotations.NullMarked;
