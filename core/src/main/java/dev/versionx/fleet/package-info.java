/** Fleets, or groups of repositories: finding and selecting members, and the settings that they inherit. */
@NullMarked
package dev.versionx.fleet;

import org.jspecify.annotations.NullMarked;
