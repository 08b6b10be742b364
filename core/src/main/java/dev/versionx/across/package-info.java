/** Work that is done in many members at once, and the merging of its results. */
@NullMarked
package dev.versionx.across;

import org.jspecify.annotations.NullMarked;
