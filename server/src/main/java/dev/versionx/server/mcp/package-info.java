/** MCP's methods, and the adapters that offer them through the MCP SDK. */
@NullMarked
package dev.versionx.server.mcp;

import org.jspecify.annotations.NullMarked;
