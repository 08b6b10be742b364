/** Other tools' TOML, and ours, with source positions. Uses {@code error} and {@code text}. */
@NullMarked
package dev.versionx.toml;

import org.jspecify.annotations.NullMarked;
