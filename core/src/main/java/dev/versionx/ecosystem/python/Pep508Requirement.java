package dev.versionx.ecosystem.python;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A dependency in the syntax of PEP 508.
 *
 * @param extras with their brackets, or empty
 * @param at where the specifier stands in the text
 * @param address what follows {@code @}, for a package that no index versions
 * @param marker empty where there is none
 */
record Pep508Requirement(
        String name,
        String extras,
        VersionSpecifier specifier,
        int at,
        @Nullable String address,
        String marker) {
    private static final Pattern SEPARATORS = Pattern.compile("[-_.]+");
    private static final Pattern FORM = Pattern.compile(
            "\\s*+(?<name>[A-Za-z0-9](?:[\\w.-]*[A-Za-z0-9])?)\\s*+(?<extras>\\[[\\w\\s,.-]*])?\\s*+"
                    + "(?:@\\s*+(?<address>\\S+?)|\\(\\s*+(?<enclosed>[^();]*?)\\s*\\)|(?<bare>[^();]*?))"
                    + "\\s*+(?:;\\s*+(?<marker>.*\\S)\\s*)?",
            Pattern.DOTALL);

    static Optional<Pep508Requirement> parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (text.length() > 10_000 || !parts.matches()) {
            return Optional.empty();
        }
        String group = parts.group("enclosed") != null ? "enclosed" : "bare";
        return VersionSpecifier.parse(Objects.requireNonNullElse(parts.group(group), ""))
                .map(specifier -> new Pep508Requirement(
                        parts.group("name"),
                        Objects.requireNonNullElse(parts.group("extras"), ""),
                        specifier,
                        Math.max(0, parts.start(group)),
                        parts.group("address"),
                        Objects.requireNonNullElse(parts.group("marker"), "")));
    }

    /** The one spelling that indexes and lockfiles use. */
    static String normalize(String name) {
        return SEPARATORS.matcher(name).replaceAll("-").toLowerCase(Locale.ROOT);
    }

    String packageName() {
        return normalize(name);
    }

    /** The names in a list such as {@code [a, B]}. */
    static Set<String> extrasIn(String list) {
        return PythonSettings.words(list.replaceAll("[\\[\\],]", " ")).stream()
                .map(Pep508Requirement::normalize)
                .collect(Collectors.toSet());
    }

    /** A list of extras as PEP 508 writes it. */
    static String bracketed(List<String> extras) {
        return extras.isEmpty() ? "" : "[" + String.join(",", extras) + "]";
    }

    /** A marker that holds where all of these do. */
    static String allOf(String... markers) {
        List<String> given =
                Stream.of(markers).filter(marker -> !marker.isBlank()).toList();
        return given.stream()
                .map(marker -> given.size() > 1 && marker.contains(" or ") ? "(" + marker + ")" : marker)
                .collect(Collectors.joining(" and "));
    }

    /** On one line. */
    String line() {
        return (name
                        + extras
                        + (address == null ? specifier.text() : " @ " + address)
                        + (marker.isEmpty() ? "" : " ; " + marker))
                .replaceAll("\\s+", " ");
    }
}
