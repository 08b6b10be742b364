/** Downloads, checks and unpacks vendors' archives, and verifies their OpenPGP signatures. */
@NullMarked
package dev.versionx.runtime.archive;

import org.jspecify.annotations.NullMarked;
