/** Releases across repositories: their plan, the journaled run, and the way back. */
@NullMarked
package dev.versionx.saga;

import org.jspecify.annotations.NullMarked;
