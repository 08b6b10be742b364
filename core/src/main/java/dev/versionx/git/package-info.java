/** What we ask of git: where a repository starts, its HEAD, and what it ignores. */
@NullMarked
package dev.versionx.git;

import org.jspecify.annotations.NullMarked;
