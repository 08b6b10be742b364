/** The operations on a fleet's members. */
@NullMarked
package dev.versionx.tools.fleet;

import org.jspecify.annotations.NullMarked;
