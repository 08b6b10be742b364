/** Carries out plans: the lock, the checks, the journal, rollback and recovery. */
@NullMarked
package dev.versionx.apply;

import org.jspecify.annotations.NullMarked;
