/** The failures that callers can tell apart: a code, a message and a hint. Uses no other package. */
@NullMarked
package dev.versionx.error;

import org.jspecify.annotations.NullMarked;
