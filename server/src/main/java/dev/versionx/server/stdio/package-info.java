/** MCP on standard input and output. */
@NullMarked
package dev.versionx.server.stdio;

import org.jspecify.annotations.NullMarked;
