/** Every operation, declared once, and the dispatcher that all transports and the CLI call. Uses core's SDK. */
@NullMarked
package dev.versionx.tools;

import org.jspecify.annotations.NullMarked;
