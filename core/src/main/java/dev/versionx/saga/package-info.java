/** Releases across repositories, run as a saga: planning, the journaled run, and compensation. */
@NullMarked
package dev.versionx.saga;

import org.jspecify.annotations.NullMarked;
