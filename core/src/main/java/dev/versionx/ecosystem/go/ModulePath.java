package dev.versionx.ecosystem.go;

import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A module's name. From version 2 on it ends in its major, as {@code /v2}, or at gopkg.in always, as {@code .v1}. */
record ModulePath(String text) {
    private static final Pattern FORM = Pattern.compile("[\\w~][\\w.~+/-]*");
    private static final Pattern SUFFIX = Pattern.compile("(.+/v)([2-9]|[1-9]\\d+)");
    private static final Pattern GOPKG_SUFFIX = Pattern.compile("(gopkg\\.in/.+\\.v)(\\d+)(?:-unstable)?");

    /** Nothing that go would take for a flag, a pattern or a directory. */
    boolean isValid() {
        return FORM.matcher(text).matches() && !text.contains("..");
    }

    boolean allows(ModuleVersion version) {
        BigInteger major = version.number().major();
        return suffix().map(suffix -> major.toString().equals(suffix.group(2))
                        // Old releases of go gave commits of a .v1 module such pseudo-versions.
                        || (suffix.group(2).equals("1") && version.toString().startsWith("v0.0.0-")))
                .orElse(major.compareTo(BigInteger.ONE) <= 0 || version.isIncompatible());
    }

    /** The path that this major of the same module has, if it is above 1 or at gopkg.in. */
    ModulePath at(BigInteger major) {
        return new ModulePath(suffix().map(suffix -> suffix.group(1)).orElse(text + "/v") + major);
    }

    /** The first major that has another path than this one. A +incompatible major may have gone on under its own. */
    BigInteger nextMajor(ModuleVersion highest) {
        return suffix().map(suffix -> new BigInteger(suffix.group(2)).add(BigInteger.ONE))
                .orElse(highest.number().major().max(BigInteger.TWO));
    }

    /** The Go project tags its own modules v0.N each month, fixes included. Those under exp promise nothing. */
    boolean isStableAtZero() {
        return text.startsWith("golang.org/x/") && !new ModulePath("golang.org/x/exp").covers(text);
    }

    /** The path that all its majors share. */
    String withoutMajor() {
        return suffix().map(suffix -> suffix.group(1).replaceFirst("[./]v$", ""))
                .orElse(text);
    }

    /** Whether a package's import path is this one or below it. */
    boolean covers(String importPath) {
        return importPath.equals(text) || importPath.startsWith(text + "/");
    }

    private Optional<Matcher> suffix() {
        return Stream.of(GOPKG_SUFFIX, SUFFIX)
                .map(form -> form.matcher(text))
                .filter(Matcher::matches)
                .findFirst();
    }

    @Override
    public String toString() {
        return text;
    }
}
