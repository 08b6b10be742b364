package dev.versionx.error;

import org.jspecify.annotations.Nullable;

/** An error as data: what stands under {@code "error"} in JSON. */
public record Problem(String code, String message, @Nullable String hint) {}
