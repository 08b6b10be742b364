/** A request's view of its machine: environment, directories, child processes, threads and files. */
@NullMarked
package dev.versionx.host;

import org.jspecify.annotations.NullMarked;
