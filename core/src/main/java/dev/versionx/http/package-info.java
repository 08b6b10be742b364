/** The HTTP client: caching, timeouts, retries, proxies and certificates. It knows no registry's format. */
@NullMarked
package dev.versionx.http;

import org.jspecify.annotations.NullMarked;
