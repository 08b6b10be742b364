/** Carries out the steps of a release, and takes them back. It uses no planner. */
@NullMarked
package dev.versionx.release.steps;

import org.jspecify.annotations.NullMarked;
