/** Finds the workspace and its projects, and what a plan depends on in them. The only package that names the ecosystems. */
@NullMarked
package dev.versionx.workspace;

import org.jspecify.annotations.NullMarked;
