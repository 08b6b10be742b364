/** The operations that show and finish releases across repositories. */
@NullMarked
package dev.versionx.tools.saga;

import org.jspecify.annotations.NullMarked;
