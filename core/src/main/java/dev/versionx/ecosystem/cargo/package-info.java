/** Rust: Cargo's manifests, lockfile, configuration and sparse registries. The real cargo resolves. */
@NullMarked
package dev.versionx.ecosystem.cargo;

import org.jspecify.annotations.NullMarked;
