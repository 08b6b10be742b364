/** Python: pyproject.toml under uv or Poetry, and requirements files under pip. */
@NullMarked
package dev.versionx.ecosystem.python;

import org.jspecify.annotations.NullMarked;
