/** The full-screen dashboard. Screens live on one thread, and ask the dispatcher on others. */
@NullMarked
package dev.versionx.cli.tui;

import org.jspecify.annotations.NullMarked;
