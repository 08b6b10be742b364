/** What carries out the steps that are no edits of a file. Features implement it, and apply calls it. */
@NullMarked
package dev.versionx.task;

import org.jspecify.annotations.NullMarked;
