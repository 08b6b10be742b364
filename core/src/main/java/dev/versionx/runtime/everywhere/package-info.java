/** Finds and moves a runtime's version in manifests, Dockerfiles and CI files. It may use the pins. */
@NullMarked
package dev.versionx.runtime.everywhere;

import org.jspecify.annotations.NullMarked;
