/** What one request knows of its machine, and the ways to reach it: processes, threads and files. Uses {@code error} and {@code text}. */
@NullMarked
package dev.versionx.host;

import org.jspecify.annotations.NullMarked;
