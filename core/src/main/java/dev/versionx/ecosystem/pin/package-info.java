/** Dependencies that are only a version in a file, with no lockfile and no package manager. */
@NullMarked
package dev.versionx.ecosystem.pin;

import org.jspecify.annotations.NullMarked;
