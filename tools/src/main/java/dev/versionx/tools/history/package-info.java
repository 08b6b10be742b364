/** The operation that lists past applies and the audit log. */
@NullMarked
package dev.versionx.tools.history;

import org.jspecify.annotations.NullMarked;
