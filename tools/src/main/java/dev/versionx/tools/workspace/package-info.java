/** The status operation, and the reports on a workspace that fleets also give for each member. */
@NullMarked
package dev.versionx.tools.workspace;

import org.jspecify.annotations.NullMarked;
