/** The variables that configuration files declare, and changes to them. */
@NullMarked
package dev.versionx.env;

import org.jspecify.annotations.NullMarked;
