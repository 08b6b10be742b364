package dev.versionx.ecosystem.python;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Pythons that a project says it runs on.
 *
 * @param ranges all of them hold
 * @param whole whether a package must cover all of them, as Poetry demands. uv looks at the oldest alone.
 * @param origin where no range is written: which Python is taken instead, and why, for a reader. Otherwise empty.
 * @param guessed whether nothing in the repository names that Python
 */
record RequiresPython(List<VersionSpecifier> ranges, boolean whole, String origin, boolean guessed) {
    static final RequiresPython NONE = new RequiresPython(List.of(), false);

    private static final PythonVersion ANY_PYTHON_3 = PythonVersion.of("3.0");

    RequiresPython(List<VersionSpecifier> ranges, boolean whole) {
        this(ranges, whole, "", false);
    }

    /** One interpreter. A version such as 3.12 stands for its newest patch. */
    static RequiresPython exactly(PythonVersion python, String origin, boolean guessed) {
        String version = python.precision() > 2 ? python.cutTo(3).toString() : python.cutTo(2) + ".99";
        return new RequiresPython(List.of(VersionSpecifier.parse("==" + version).orElseThrow()), true, origin, guessed);
    }

    /** The Pythons that a marker can hold for. */
    static VersionSpecifier inMarker(String marker) {
        return EnvironmentMarker.of(marker).pythons();
    }

    /** Whether some Python lies in both. */
    static boolean meet(VersionSpecifier some, VersionSpecifier others) {
        return !new RequiresPython(List.of(some, others), false)
                .samples(Stream.empty())
                .isEmpty();
    }

    /** Oldest first: one of its Pythons from each stretch in which neither it nor one of these ranges changes. */
    List<PythonVersion> samples(Stream<VersionSpecifier> others) {
        // Ranges can only part at or just after a version that one of them names.
        Stream<PythonVersion> edges = Stream.concat(ranges.stream(), others)
                .flatMap(VersionSpecifier::clauses)
                .map(SpecifierClause::version)
                .flatMap(edge -> Stream.of(edge.cutTo(3), edge.next(3), edge.next(2), edge.next(1)));
        return Stream.concat(Stream.of(PythonVersion.of("0")), edges)
                .filter(python -> ranges.stream().allMatch(range -> range.allows(python)))
                .distinct()
                .sorted()
                .toList();
    }

    boolean hasFloor() {
        return ranges.stream().anyMatch(range -> range.floor().isPresent());
    }

    RequiresPython within(VersionSpecifier more) {
        return new RequiresPython(
                Stream.concat(ranges.stream(), Stream.of(more)).toList(), whole, origin, guessed);
    }

    /**
     * What a requirement with this marker is judged by. The marker alone decides where it is for other Pythons than the
     * project's, or names an oldest one where the project's is a guess.
     */
    RequiresPython forMarker(VersionSpecifier marked) {
        RequiresPython both = within(marked);
        Optional<PythonVersion> oldest = marked.floor().filter(floor -> floor.isAfter(ANY_PYTHON_3));
        if (both.hasFloor() && !both.samples(Stream.empty()).isEmpty() && !(guessed && oldest.isPresent())) {
            return both;
        }
        return oldest.or(() -> newestIn(marked))
                .map(python -> exactly(python.cutTo(2), "its marker is for Python " + python.cutTo(2), false))
                .orElse(both);
    }

    /** The last minor release below a range's ceiling. */
    private static Optional<PythonVersion> newestIn(VersionSpecifier range) {
        return range.allows(PythonVersion.of("3.99"))
                ? Optional.empty()
                : Stream.concat(Stream.of("2.7"), IntStream.range(0, 99).mapToObj(minor -> "3." + minor))
                        .map(PythonVersion::of)
                        .filter(range::allows)
                        .max(Comparator.naturalOrder());
    }

    /** Whether a release with this Requires-Python will do. One that cannot be read is ignored, as installers do. */
    boolean isKeptBy(String requiresPython) {
        VersionSpecifier needed = range(requiresPython);
        Stream<PythonVersion> promised = samples(Stream.of(needed)).stream();
        return !hasFloor()
                || (whole
                        ? promised.allMatch(needed::allows)
                        : promised.limit(1)
                                .noneMatch(oldest -> needed.floor()
                                        .filter(floor -> floor.isAfter(oldest))
                                        .isPresent()));
    }

    /** The Pythons that are left once a release with this Requires-Python is in use, so that one which asks no more will do. */
    RequiresPython given(String requiresPython) {
        if (isKeptBy(requiresPython)) {
            return this;
        }
        RequiresPython both = within(range(requiresPython));
        return both.samples(Stream.empty()).isEmpty()
                ? new RequiresPython(List.of(range(requiresPython)), false, origin, guessed)
                : both;
    }

    static VersionSpecifier range(String requiresPython) {
        return VersionSpecifier.parse(requiresPython.strip()).orElse(VersionSpecifier.ANY);
    }
}
