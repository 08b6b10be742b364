/** MCP and plain JSON-RPC over HTTP, on loopback. */
@NullMarked
package dev.versionx.server.http;

import org.jspecify.annotations.NullMarked;
