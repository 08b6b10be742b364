/** What an operation is made of, and how one call of it is bound, run and paged. */
@NullMarked
package dev.versionx.tools.operation;

import org.jspecify.annotations.NullMarked;
