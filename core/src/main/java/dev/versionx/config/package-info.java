/** versionx.toml: its model, its layers and its edits. Uses {@code json}, {@code toml} and {@code plan}. */
@NullMarked
package dev.versionx.config;

import org.jspecify.annotations.NullMarked;
