/** Styled text, its layout on a terminal, and the pages of a long result. */
@NullMarked
package dev.versionx.tools.view;

import org.jspecify.annotations.NullMarked;
