/** Plans and performs installs, uninstalls and changes of pins. */
@NullMarked
package dev.versionx.runtime.install;

import org.jspecify.annotations.NullMarked;
