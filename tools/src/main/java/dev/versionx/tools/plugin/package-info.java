/** The operations on plugins. */
@NullMarked
package dev.versionx.tools.plugin;

import org.jspecify.annotations.NullMarked;
