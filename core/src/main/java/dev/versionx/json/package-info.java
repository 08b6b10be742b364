/** Our own JSON, and other tools' JSON and YAML with source positions. Uses {@code error} and {@code text}. */
@NullMarked
package dev.versionx.json;

import org.jspecify.annotations.NullMarked;
