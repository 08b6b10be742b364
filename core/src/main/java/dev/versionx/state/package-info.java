/** state.db: plans, runs, the journal, trust and the audit log. The only package that knows SQL. */
@NullMarked
package dev.versionx.state;

import org.jspecify.annotations.NullMarked;
