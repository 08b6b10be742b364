/** Black-box tests of the MCP server, and a client with which any test can call its tools. */
@NullMarked
package dev.versionx.conformance.mcp;

import org.jspecify.annotations.NullMarked;
