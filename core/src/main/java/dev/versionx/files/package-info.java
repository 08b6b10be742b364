/** Snapshots of a workspace's files, scratch copies of them, and safe writes to them. */
@NullMarked
package dev.versionx.files;

import org.jspecify.annotations.NullMarked;
