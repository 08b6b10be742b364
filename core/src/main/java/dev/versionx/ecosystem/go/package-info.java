/** Go modules: go.mod, go.work and go.sum. The go command answers every question about a proxy, and resolves. */
@NullMarked
package dev.versionx.ecosystem.go;

import org.jspecify.annotations.NullMarked;
