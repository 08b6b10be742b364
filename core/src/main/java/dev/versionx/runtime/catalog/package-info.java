/** The built-in installers, and the one map from a tool's name to its installer. */
@NullMarked
package dev.versionx.runtime.catalog;

import org.jspecify.annotations.NullMarked;
