package dev.versionx.ecosystem.python;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An environment marker of PEP 508. What cannot be read or decided may hold, so nothing is ruled out by mistake. */
sealed interface EnvironmentMarker {
    boolean mayHold(Platform platform, PythonVersion python, Set<String> extras);

    /** The Pythons that it may hold for, as alternatives that are each a list of clauses. */
    List<List<String>> pythonClauses();

    static EnvironmentMarker always() {
        return new All(List.of());
    }

    static EnvironmentMarker of(String text) {
        return text.isBlank() ? always() : MarkerParser.parse(text).orElse(always());
    }

    default VersionSpecifier pythons() {
        List<List<String>> alternatives = pythonClauses();
        return alternatives.stream().anyMatch(List::isEmpty)
                ? VersionSpecifier.ANY
                : VersionSpecifier.parse(
                                alternatives.stream()
                                        .map(clauses -> String.join(",", clauses))
                                        .collect(Collectors.joining(" || ")),
                                VersionSpecifier.Syntax.POETRY)
                        .orElse(VersionSpecifier.ANY);
    }

    /** A kind of machine, by the values of its marker variables. */
    record Platform(Map<String, String> variables) {
        static final List<Platform> COMMON = Stream.of(
                        "linux Linux posix x86_64",
                        "linux Linux posix aarch64",
                        "darwin Darwin posix arm64",
                        "darwin Darwin posix x86_64",
                        "win32 Windows nt AMD64",
                        "win32 Windows nt ARM64")
                .map(PythonSettings::words)
                .flatMap(system -> Stream.of("CPython", "PyPy")
                        .map(implementation -> new Platform(Map.of(
                                "sys_platform", system.get(0),
                                "platform_system", system.get(1),
                                "os_name", system.get(2),
                                "platform_machine", system.get(3),
                                "platform_python_implementation", implementation,
                                "implementation_name", implementation.toLowerCase(Locale.ROOT)))))
                .toList();
    }

    record All(List<EnvironmentMarker> parts) implements EnvironmentMarker {
        private static final int MOST_ALTERNATIVES = 32;

        @Override
        public boolean mayHold(Platform platform, PythonVersion python, Set<String> extras) {
            return parts.stream().allMatch(part -> part.mayHold(platform, python, extras));
        }

        @Override
        public List<List<String>> pythonClauses() {
            List<List<String>> product = List.of(List.of());
            for (EnvironmentMarker part : parts) {
                List<List<String>> factor = part.pythonClauses();
                if (product.size() * factor.size() <= MOST_ALTERNATIVES) {
                    product = product.stream()
                            .flatMap(left -> factor.stream()
                                    .map(right -> Stream.concat(left.stream(), right.stream())
                                            .toList()))
                            .toList();
                }
            }
            return product;
        }
    }

    record Any(List<EnvironmentMarker> parts) implements EnvironmentMarker {
        @Override
        public boolean mayHold(Platform platform, PythonVersion python, Set<String> extras) {
            return parts.stream().anyMatch(part -> part.mayHold(platform, python, extras));
        }

        @Override
        public List<List<String>> pythonClauses() {
            return parts.stream()
                    .flatMap(part -> part.pythonClauses().stream())
                    .distinct()
                    .toList();
        }
    }

    /** A condition on Python's version. */
    record Python(List<List<String>> pythonClauses, VersionSpecifier range) implements EnvironmentMarker {
        @Override
        public boolean mayHold(Platform platform, PythonVersion python, Set<String> extras) {
            return range.allows(python);
        }
    }

    /** A condition on any other variable. {@code reversed} says that the value stands on the left. */
    record Comparison(String variable, String operator, String value, boolean reversed) implements EnvironmentMarker {
        @Override
        public boolean mayHold(Platform platform, PythonVersion python, Set<String> extras) {
            if (variable.equals("extra")) {
                return extras.contains(Pep508Requirement.normalize(value)) != operator.equals("!=");
            }
            String actual = platform.variables().get(variable);
            return actual == null
                    || switch (operator) {
                        case "==", "===" -> actual.equals(value);
                        case "!=" -> !actual.equals(value);
                        case "in", "not in" ->
                            (reversed ? actual.contains(value) : value.contains(actual)) == operator.equals("in");
                        default -> true;
                    };
        }

        @Override
        public List<List<String>> pythonClauses() {
            return List.of(List.of());
        }
    }
}
