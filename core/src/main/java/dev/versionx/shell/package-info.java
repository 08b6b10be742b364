/** Shell activation, shims, and the native program's cache. Uses {@code env} and {@code runtime}. */
@NullMarked
package dev.versionx.shell;

import org.jspecify.annotations.NullMarked;
