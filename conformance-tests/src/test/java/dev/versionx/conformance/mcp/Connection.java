package dev.versionx.conformance.mcp;

import dev.versionx.conformance.Distribution;

/** The four ways to reach the server. */
enum Connection {
    STDIO_CLASSIC(false, Era.CLASSIC),
    STDIO_STATELESS(false, Era.STATELESS),
    HTTP_CLASSIC(true, Era.CLASSIC),
    HTTP_STATELESS(true, Era.STATELESS);

    final boolean http;
    final Era era;

    Connection(boolean http, Era era) {
        this.http = http;
        this.era = era;
    }

    McpClient open(Distribution versionx, String... flags) {
        return http ? McpClient.http(versionx, era, flags) : McpClient.stdio(versionx, era, flags);
    }
}
