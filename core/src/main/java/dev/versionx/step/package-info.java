/**
 * What a type of step consists of, and all that apply knows of the features: their handlers, and the judge of a plan.
 * The handlers that several features share are here too.
 */
@NullMarked
package dev.versionx.step;

import org.jspecify.annotations.NullMarked;
