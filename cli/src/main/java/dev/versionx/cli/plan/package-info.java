/** Reviewing a plan in a browser. */
@NullMarked
package dev.versionx.cli.plan;

import org.jspecify.annotations.NullMarked;
