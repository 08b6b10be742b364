/**
 * Releases across several repositories, run as a saga: planning, the journaled run, and compensation after a failure.
 */
@NullMarked
package dev.versionx.saga;

import org.jspecify.annotations.NullMarked;
