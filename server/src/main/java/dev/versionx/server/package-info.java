/** The transports: MCP on stdio and HTTP in both protocol eras, and plain JSON-RPC. They know no operation; everything goes through the Dispatcher. */
@NullMarked
package dev.versionx.server;

import org.jspecify.annotations.NullMarked;
