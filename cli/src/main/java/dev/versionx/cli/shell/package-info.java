/**
 * The commands that activate runtimes in a shell or for one program. They run at each prompt, so they read pins directly.
 */
@NullMarked
package dev.versionx.cli.shell;

import org.jspecify.annotations.NullMarked;
