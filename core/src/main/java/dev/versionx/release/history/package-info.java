/** What git says of a repository: its commits, tags and remotes, and whether it is fit to release from. */
@NullMarked
package dev.versionx.release.history;

import org.jspecify.annotations.NullMarked;
