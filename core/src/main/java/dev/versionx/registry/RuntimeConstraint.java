package dev.versionx.registry;

import java.util.function.Predicate;

/**
 * The versions of a runtime that a release works on.
 *
 * @param tool as a pin names it: node, python, rust, go or java
 * @param range for a reader, as in {@code >=22}
 * @param allows takes a pin's digits, such as 20 or 3.11.4. Of a partial pin, it says whether any such version will do.
 */
public record RuntimeConstraint(String tool, String range, Predicate<String> allows) {}
