/** Runs asdf's plugins. It may use the runtime package, and knows nothing of pins or plans. */
@NullMarked
package dev.versionx.runtime.script;

import org.jspecify.annotations.NullMarked;
