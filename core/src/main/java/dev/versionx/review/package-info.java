/** Where a plan stands, for whoever is to decide on it: the review page, the dashboard and {@code plan approve}. */
@NullMarked
package dev.versionx.review;

import org.jspecify.annotations.NullMarked;
