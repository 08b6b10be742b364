package dev.versionx.release.decide;

import dev.versionx.version.SemVer;
import org.jspecify.annotations.Nullable;

/** One reason to release a package: by a level, or at exactly one version. */
public record BumpRequest(
        String id, BumpLevel level, @Nullable SemVer exactly, String reason) {}
