/** The operations that plan releases and changesets. */
@NullMarked
package dev.versionx.tools.release;

import org.jspecify.annotations.NullMarked;
