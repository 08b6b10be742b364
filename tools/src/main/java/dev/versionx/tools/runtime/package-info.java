/** The operations that list, install and pin runtimes. */
@NullMarked
package dev.versionx.tools.runtime;

import org.jspecify.annotations.NullMarked;
