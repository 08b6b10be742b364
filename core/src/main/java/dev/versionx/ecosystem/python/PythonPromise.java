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
record PythonPromise(List<Specifier> ranges, boolean whole, String origin, boolean guessed) {
    static final PythonPromise NONE = new PythonPromise(List.of(), false);

    private static final PythonVersion ANY_PYTHON_3 = PythonVersion.of("3.0");

    PythonPromise(List<Specifier> ranges, boolean whole) {
        this(ranges, whole, "", false);
    }

    /** One interpreter. A version such as 3.12 stands for its newest patch. */
    static PythonPromise exactly(PythonVersion python, String origin, boolean guessed) {
        String version = python.precision() > 2 ? python.cutTo(3).toString() : python.cutTo(2) + ".99";
        return new PythonPromise(List.of(Specifier.parse("==" + version).orElseThrow()), true, origin, guessed);
    }

    /** The Pythons that a marker can hold for. */
    static Specifier inMarker(String marker) {
        return Marker.of(marker).pythons();
    }

    /** Whether some Python lies in both. */
    static boolean meet(Specifier some, Specifier others) {
        return !new PythonPromise(List.of(some, others), false)
                .samples(Stream.empty())
                .isEmpty();
    }

    /** Oldest first: one of its Pythons from each stretch in which neither it nor one of these ranges changes. */
    List<PythonVersion> samples(Stream<Specifier> others) {
        // Ranges can only part at or just after a version that one of them names.
        Stream<PythonVersion> edges = Stream.concat(ranges.stream(), others)
                .flatMap(Specifier::clauses)
                .map(Clause::version)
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

    PythonPromise within(Specifier more) {
        return new PythonPromise(Stream.concat(ranges.stream(), Stream.of(more)).toList(), whole, origin, guessed);
    }

    /**
     * What a requirement with this marker is judged by. The marker alone decides where it is for other Pythons than the
     * project's, or names an oldest one where the project's is a guess.
     */
    PythonPromise forMarker(Specifier marked) {
        PythonPromise both = within(marked);
        Optional<PythonVersion> oldest = marked.floor().filter(floor -> floor.isAfter(ANY_PYTHON_3));
        if (both.hasFloor() && !both.samples(Stream.empty()).isEmpty() && !(guessed && oldest.isPresent())) {
            return both;
        }
        return oldest.or(() -> newestIn(marked))
                .map(python -> exactly(python.cutTo(2), "its marker is for Python " + python.cutTo(2), false))
                .orElse(both);
    }

    /** The last minor release below a range's ceiling. */
    private static Optional<PythonVersion> newestIn(Specifier range) {
        return range.allows(PythonVersion.of("3.99"))
                ? Optional.empty()
                : Stream.concat(Stream.of("2.7"), IntStream.range(0, 99).mapToObj(minor -> "3." + minor))
                        .map(PythonVersion::of)
                        .filter(range::allows)
                        .max(Comparator.naturalOrder());
    }

    /** Whether a release with this Requires-Python will do. One that cannot be read is ignored, as installers do. */
    boolean isKeptBy(String requiresPython) {
        Specifier needed = range(requiresPython);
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
    PythonPromise given(String requiresPython) {
        if (isKeptBy(requiresPython)) {
            return this;
        }
        PythonPromise both = within(range(requiresPython));
        return both.samples(Stream.empty()).isEmpty()
                ? new PythonPromise(List.of(range(requiresPython)), false, origin, guessed)
                : both;
    }

    static Specifier range(String requiresPython) {
        return Specifier.parse(requiresPython.strip()).orElse(Specifier.ANY);
    }
}
