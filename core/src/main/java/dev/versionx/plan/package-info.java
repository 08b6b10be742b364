/** The plan: its model, its wire format and its id. Knows nothing of how plans are made or applied. */
@NullMarked
package dev.versionx.plan;

import org.jspecify.annotations.NullMarked;
