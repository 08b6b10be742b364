package dev.versionx.ecosystem.python;

import dev.versionx.text.UntrustedText;
import dev.versionx.version.VersionConstraint;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A resolver's statement that one package needs another, or a Python.
 *
 * @param versions one version, or the range of those that the statement is about
 */
record ResolverStatement(String name, String versions, String needed, VersionSpecifier range) {
    static final String PYTHON = "python";

    private static final int MOST = 200;
    private static final String NAME = "([A-Za-z0-9][\\w.-]*+)(?:\\[[^]]{0,200}])?";
    private static final String RANGE = "((?:[=<>!~]=?=?\\d[\\w.*+!]*+(?:(?:, ?| and )(?=[=<>!~]))?)*+)";
    private static final String UV_NAME = NAME + "(?:\\{[^}]{0,500}})?";

    private static final List<Pattern> FORMS = Stream.of(
                    // uv: flake8==7.1.0 depends on pycodestyle>=2.12.0,<2.13.0
                    "(?<![\\w.:-])" + UV_NAME + "(?=[=<>])" + RANGE + " depends on (?!one of)" + UV_NAME + RANGE,
                    // uv, of a package that has no other version
                    "all versions of " + UV_NAME + "() depend on (?!one of)" + UV_NAME + RANGE,
                    // pip: flake8 7.1.0 depends on pycodestyle<2.13.0 and >=2.12.0
                    "(?<![\\w.-])" + NAME + " (\\d[\\w.+!]*+) depends on " + NAME + RANGE,
                    // Poetry: flake8 (7.1.0) depends on pycodestyle (>=2.12.0,<2.13.0), which may go on with "which"
                    "(?<![\\w.-])(?=" + NAME + " \\(([^()]{1,200})\\) (?:which )?depends on (?:both )?" + NAME
                            + " \\(([^()]{1,200})\\))",
                    "(?<![\\w.-])" + NAME + " \\(([^()]{1,200})\\) (?:which )?requires (Python) " + RANGE)
            .map(Pattern::compile)
            .toList();

    /** Those in the words of uv, pip or Poetry, in their order. */
    static List<ResolverStatement> in(String output) {
        String text = UntrustedText.cut(ResolverFailure.flat(output), 200_000);
        return FORMS.stream()
                .flatMap(form -> form.matcher(text).results())
                .sorted(Comparator.comparing(MatchResult::start))
                .flatMap(found -> range(found.group(4))
                        .map(range -> new ResolverStatement(
                                Pep508Requirement.normalize(found.group(1)),
                                found.group(2).replaceAll("^==|\\.$", "").replace(" ", ""),
                                Pep508Requirement.normalize(found.group(3).replaceFirst("\\.$", "")),
                                range))
                        .stream())
                .distinct()
                .limit(MOST)
                .toList();
    }

    /** A sentence's full stop may end it. */
    private static Optional<VersionSpecifier> range(String text) {
        return VersionSpecifier.parse(
                text.replace(" and ", ",").replaceFirst("\\.$", ""), VersionSpecifier.Syntax.POETRY);
    }

    boolean isBounded() {
        return range.clauses().findAny().isPresent();
    }

    VersionConstraint constraint() {
        return InstallConditions.constraint(needed, List.of(List.of(range)));
    }

    String sentence() {
        return (name + " " + versions).strip() + " needs " + (needed.equals(PYTHON) ? "Python" : needed)
                + (isBounded() ? " " + range.readable() : "");
    }
}
