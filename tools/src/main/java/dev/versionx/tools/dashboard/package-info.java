/** What the dashboard and tab completion read that is no operation. */
@NullMarked
package dev.versionx.tools.dashboard;

import org.jspecify.annotations.NullMarked;
