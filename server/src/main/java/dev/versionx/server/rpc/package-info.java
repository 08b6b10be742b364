/** JSON-RPC's messages, batches, errors and calls in flight. */
@NullMarked
package dev.versionx.server.rpc;

import org.jspecify.annotations.NullMarked;
