package dev.versionx.release.decide;

import dev.versionx.ecosystem.SemVer;
import org.jspecify.annotations.Nullable;

/** One reason to release a package: by a level, or at exactly one version. */
public record Wish(String id, Level level, @Nullable SemVer exactly, String reason) {}
