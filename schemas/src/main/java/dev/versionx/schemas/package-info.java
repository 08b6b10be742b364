/** Makes JSON Schemas from records. It runs in the build, and is not shipped. Uses core. */
@NullMarked
package dev.versionx.schemas;

import org.jspecify.annotations.NullMarked;
