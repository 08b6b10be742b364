/** The templates of rtx's files, in Tera's notation. Uses {@code host} and {@code error}. */
@NullMarked
package dev.versionx.template;

import org.jspecify.annotations.NullMarked;
