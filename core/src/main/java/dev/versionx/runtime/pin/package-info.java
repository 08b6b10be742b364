/** Reads and edits version files, and resolves a directory to its active installs. Uses no network. */
@NullMarked
package dev.versionx.runtime.pin;

import org.jspecify.annotations.NullMarked;
