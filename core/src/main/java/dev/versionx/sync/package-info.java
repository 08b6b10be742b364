/** Plans lockfiles that fit their manifests, versionx.lock, and installs. */
@NullMarked
package dev.versionx.sync;

import org.jspecify.annotations.NullMarked;
