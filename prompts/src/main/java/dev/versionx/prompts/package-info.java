/** The words that the MCP server gives to agents: its instructions and its prompts, each a text file. Uses only the JDK. */
@NullMarked
package dev.versionx.prompts;

import org.jspecify.annotations.NullMarked;
