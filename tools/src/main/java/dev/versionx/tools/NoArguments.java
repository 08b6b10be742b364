package dev.versionx.tools;

/** The request of an operation that takes only the common arguments. */
record NoArguments() {}
