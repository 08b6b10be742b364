/**
 * Fleets, which are groups of repositories: finding and selecting their members, and the settings that members inherit.
 */
@NullMarked
package dev.versionx.fleet;

import org.jspecify.annotations.NullMarked;
