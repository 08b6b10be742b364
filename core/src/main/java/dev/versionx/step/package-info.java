/** The interfaces that the handler of a step implements. Features implement them, and apply calls them. */
@NullMarked
package dev.versionx.step;

import org.jspecify.annotations.NullMarked;
