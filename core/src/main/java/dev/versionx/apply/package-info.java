/** Carries out plans: the lock, the checks, the journal, rollback and recovery. The only package that writes to a workspace. */
@NullMarked
package dev.versionx.apply;

import org.jspecify.annotations.NullMarked;
