/** The Java SDK: {@link dev.versionx.Core} and its options. The CLI and the servers use the engine through it too. */
@NullMarked
package dev.versionx;

import org.jspecify.annotations.NullMarked;
