package dev.versionx.ecosystem;

/** A package at the version that a lockfile records. */
public record Locked(String name, String version) {}
