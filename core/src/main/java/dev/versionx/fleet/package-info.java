/** Which repositories belong together and where they are: topologies, scopes, fleet files and what members inherit. */
@NullMarked
package dev.versionx.fleet;

import org.jspecify.annotations.NullMarked;
