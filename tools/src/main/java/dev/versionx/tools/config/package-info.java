/** The operations on versionx.toml and on trust. */
@NullMarked
package dev.versionx.tools.config;

import org.jspecify.annotations.NullMarked;
