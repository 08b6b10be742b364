/** The installer interface, version selection, and the store of installs. Uses none of its sub-packages. */
@NullMarked
package dev.versionx.runtime;

import org.jspecify.annotations.NullMarked;
