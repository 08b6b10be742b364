/** Adds Versionx to the settings of MCP clients. It uses core's text, JSON and TOML. */
@NullMarked
package dev.versionx.cli.clients;

import org.jspecify.annotations.NullMarked;
