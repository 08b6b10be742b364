package dev.versionx.ecosystem.python;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The Pythons that a project says it runs on.
 *
 * @param ranges all of them hold
 * @param whole whether a package must cover all of them, as Poetry demands. uv looks at the oldest alone.
 */
record PythonPromise(List<Specifier> ranges, boolean whole) {
    static final PythonPromise NONE = new PythonPromise(List.of(), false);

    private static final Pattern COMPARISON =
            Pattern.compile("python(_full)?_version\\s*([=!<>~]=|[<>])\\s*['\"](\\d{1,4}(?:\\.\\d{1,4}){0,2})['\"]");

    /** One interpreter. A version such as 3.12 stands for its newest patch. */
    static PythonPromise exactly(PythonVersion python) {
        String version = python.precision() > 2 ? python.cutTo(3).toString() : python.cutTo(2) + ".99";
        return new PythonPromise(List.of(Specifier.parse("==" + version).orElseThrow()), true);
    }

    /** The Pythons that a marker can hold for. One with {@code or} may hold for any. */
    static Specifier inMarker(String marker) {
        if (marker.matches("(?s).*\\bor\\b.*")) {
            return Specifier.ANY;
        }
        List<String> clauses = new ArrayList<>();
        for (Matcher found = COMPARISON.matcher(marker); found.find(); ) {
            PythonVersion version = PythonVersion.of(found.group(3));
            // python_version has two numbers, so 3.9 there stands for every 3.9.x.
            clauses.add(
                    switch (found.group(1) == null ? found.group(2) : "") {
                        case ">" -> ">=" + version.next(2);
                        case "<=" -> "<" + version.next(2);
                        case "==", "!=" -> found.group(2) + version.cutTo(2) + ".*";
                        default -> found.group(2) + version;
                    });
        }
        return Specifier.parse(String.join(",", clauses)).orElse(Specifier.ANY);
    }

    /** Whether some Python lies in both. */
    static boolean meet(Specifier some, Specifier others) {
        return Stream.concat(Stream.of(PythonVersion.of("0")), edges(Stream.of(some, others)))
                .anyMatch(python -> some.allows(python) && others.allows(python));
    }

    /** Ranges can only part at or just after a version that one of them names. */
    private static Stream<PythonVersion> edges(Stream<Specifier> ranges) {
        return ranges.flatMap(Specifier::clauses)
                .map(Clause::version)
                .flatMap(edge -> Stream.of(edge.cutTo(3), edge.next(3), edge.next(2), edge.next(1)));
    }

    PythonPromise within(Specifier more) {
        return new PythonPromise(Stream.concat(ranges.stream(), Stream.of(more)).toList(), whole);
    }

    /** Whether a release with this Requires-Python will do. One that cannot be read is ignored, as installers do. */
    boolean isKeptBy(String requiresPython) {
        Specifier needed = Specifier.parse(requiresPython.strip()).orElse(Specifier.ANY);
        if (ranges.stream().allMatch(range -> range.floor().isEmpty())) {
            return true;
        }
        Stream<PythonVersion> promised = edges(Stream.concat(ranges.stream(), Stream.of(needed)))
                .filter(python -> ranges.stream().allMatch(range -> range.allows(python)))
                .sorted();
        return whole
                ? promised.allMatch(needed::allows)
                : promised.limit(1)
                        .noneMatch(oldest -> needed.floor()
                                .filter(floor -> floor.isAfter(oldest))
                                .isPresent());
    }
}
