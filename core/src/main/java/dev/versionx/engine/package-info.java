/** The wiring: the one place that knows every feature. Each type of step is registered here. */
@NullMarked
package dev.versionx.engine;

import org.jspecify.annotations.NullMarked;
