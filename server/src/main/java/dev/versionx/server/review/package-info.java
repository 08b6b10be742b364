/** The page on which a person reviews a plan. It shares no port and no secret with the servers for agents. */
@NullMarked
package dev.versionx.server.review;

import org.jspecify.annotations.NullMarked;
