/**
 * Shell activation and shims, and the cache from which the native program answers. Uses {@code env} and
 * {@code runtime}.
 */
@NullMarked
package dev.versionx.shell;

import org.jspecify.annotations.NullMarked;
