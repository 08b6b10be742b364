/** The variables that configuration files declare, and changes to them. Uses {@code runtime.pin} and {@code task}. */
@NullMarked
package dev.versionx.env;

import org.jspecify.annotations.NullMarked;
