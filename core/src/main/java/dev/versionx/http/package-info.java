/** Asks registries: a cache, time-outs, retries, proxies and certificates. Knows no registry's format. */
@NullMarked
package dev.versionx.http;

import org.jspecify.annotations.NullMarked;
