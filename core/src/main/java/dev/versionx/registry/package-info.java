/** Where the releases of a dependency are listed. */
@NullMarked
package dev.versionx.registry;

import org.jspecify.annotations.NullMarked;
