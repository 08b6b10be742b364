/** Adds, moves and removes plugins through plans. It may use the catalog and the pins. */
@NullMarked
package dev.versionx.runtime.plugin;

import org.jspecify.annotations.NullMarked;
