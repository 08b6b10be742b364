/** Maven projects and Gradle version catalogs, read as text and looked up in Maven repositories. No build runs while planning. */
@NullMarked
package dev.versionx.ecosystem.maven;

import org.jspecify.annotations.NullMarked;
