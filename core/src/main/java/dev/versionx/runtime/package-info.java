/** What a runtime's installer is, how versions are ordered and picked, and where installs lie. Uses no package below it. */
@NullMarked
package dev.versionx.runtime;

import org.jspecify.annotations.NullMarked;
