/** Everything that is read from git: the repository, its history, its refs and what it ignores. */
@NullMarked
package dev.versionx.git;

import org.jspecify.annotations.NullMarked;
