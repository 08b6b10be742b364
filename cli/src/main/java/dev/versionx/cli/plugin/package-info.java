/** The plugin commands that have rtx's output, or a plugin's own. */
@NullMarked
package dev.versionx.cli.plugin;

import org.jspecify.annotations.NullMarked;
