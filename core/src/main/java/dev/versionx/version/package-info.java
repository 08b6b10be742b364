/** Versions, requirements and constraints, in the terms that every ecosystem shares. */
@NullMarked
package dev.versionx.version;

import org.jspecify.annotations.NullMarked;
