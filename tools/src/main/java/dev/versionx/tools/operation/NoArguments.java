package dev.versionx.tools.operation;

/** The request of an operation that takes only the common arguments. */
public record NoArguments() {}
