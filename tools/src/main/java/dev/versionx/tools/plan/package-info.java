/** The operations on plans of any kind, and how a plan is shown. */
@NullMarked
package dev.versionx.tools.plan;

import org.jspecify.annotations.NullMarked;
