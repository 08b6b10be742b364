/** The commands for the user's settings, cache and installation. */
@NullMarked
package dev.versionx.cli.maintenance;

import org.jspecify.annotations.NullMarked;
