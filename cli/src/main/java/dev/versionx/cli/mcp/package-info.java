/** The commands that serve MCP and add Versionx to a client's settings. */
@NullMarked
package dev.versionx.cli.mcp;

import org.jspecify.annotations.NullMarked;
