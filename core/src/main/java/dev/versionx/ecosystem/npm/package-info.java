/** JavaScript: package.json and npm registries, with one {@code Client} for each package manager. */
@NullMarked
package dev.versionx.ecosystem.npm;

import org.jspecify.annotations.NullMarked;
