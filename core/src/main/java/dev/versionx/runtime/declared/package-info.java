/** Installers that are one TOML file, and their sources of versions and checksums. */
@NullMarked
package dev.versionx.runtime.declared;

import org.jspecify.annotations.NullMarked;
