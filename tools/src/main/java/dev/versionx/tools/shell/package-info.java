/** The operations on the user's settings, [env] and the health of the installation. */
@NullMarked
package dev.versionx.tools.shell;

import org.jspecify.annotations.NullMarked;
