package dev.versionx.update;

import dev.versionx.version.Version;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What follows a name in a request, as in {@code react@18.2.0}, {@code react@18} or {@code react@latest}. */
record VersionSelector(String name, String version) {
    private static final Pattern FORM = Pattern.compile("(.+)@(?:v?(\\d[\\w.+-]*)|latest)");

    /** For {@code latest}, the version is empty. */
    static Optional<VersionSelector> in(String word) {
        Matcher parts = FORM.matcher(word.strip());
        return parts.matches()
                ? Optional.of(new VersionSelector(parts.group(1), parts.group(2) == null ? "" : parts.group(2)))
                : Optional.empty();
    }

    static String nameIn(String word) {
        return in(word).map(VersionSelector::name).orElse(word);
    }

    boolean names(Version candidate) {
        return digits(candidate).equals(version);
    }

    boolean admits(Version candidate) {
        return version.isEmpty() || names(candidate) || digits(candidate).startsWith(version + ".");
    }

    private static String digits(Version candidate) {
        return candidate.toString().replaceFirst("^v", "");
    }
}
