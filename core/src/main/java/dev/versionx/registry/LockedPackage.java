package dev.versionx.registry;

/** A package at the version that a lockfile records. */
public record LockedPackage(String name, String version) {}
