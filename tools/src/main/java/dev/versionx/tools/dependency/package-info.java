/** The operations that list, explain, update, add and remove dependencies. */
@NullMarked
package dev.versionx.tools.dependency;

import org.jspecify.annotations.NullMarked;
