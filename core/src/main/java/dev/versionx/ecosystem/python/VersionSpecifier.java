package dev.versionx.ecosystem.python;

import dev.versionx.text.InputLimits;
import dev.versionx.text.Splice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A set of versions, as PEP 440 or Poetry writes it. Prereleases count like any other version.
 *
 * @param alternatives more than one only in Poetry's syntax
 */
record VersionSpecifier(String text, List<List<SpecifierClause>> alternatives) {
    static final VersionSpecifier ANY = new VersionSpecifier("", List.of(List.of()));

    private static final String VERSION = "[ \\t]*(?<version>[vV]?\\d[\\w!+.-]*?)(?<wildcard>\\.\\*)?";
    private static final Pattern STANDARD_CLAUSE =
            Pattern.compile("[ \\t]*(?<operator>===|~=|[=!<>]=|[<>])" + VERSION + "[ \\t]*(?<then>,[ \\t]*|\\z)");
    private static final Pattern POETRY_CLAUSE = Pattern.compile(" *(?:\\*|(?<operator>~=|[=!<>]=|[<>=^~]|)" + VERSION
            + "(?:\\.\\*)*)(?<then> *\\|\\|?(?= *\\S)| *, *| +|\\z)");

    enum Syntax {
        STANDARD,
        POETRY
    }

    static Optional<VersionSpecifier> parse(String text) {
        return parse(text, Syntax.STANDARD);
    }

    static Optional<VersionSpecifier> parse(String text, Syntax syntax) {
        Matcher next = (syntax == Syntax.POETRY ? POETRY_CLAUSE : STANDARD_CLAUSE).matcher(text);
        List<List<SpecifierClause>> alternatives = new ArrayList<>(List.of(new ArrayList<>()));
        for (int at = 0; at < text.length(); at = next.end()) {
            if (text.length() > InputLimits.TERM.most()
                    || !next.region(at, text.length()).lookingAt()) {
                return Optional.empty();
            }
            if (next.group("version") != null) {
                Optional<PythonVersion> version = PythonVersion.parse(next.group("version"));
                if (version.isEmpty()) {
                    return Optional.empty();
                }
                String operator = next.group("operator").matches("=?") ? "==" : next.group("operator");
                alternatives
                        .get(alternatives.size() - 1)
                        .add(new SpecifierClause(
                                operator, version.get(), next.group("wildcard") != null, next.start("version")));
            }
            if (next.group("then").contains("|")) {
                alternatives.add(new ArrayList<>());
            }
        }
        return Optional.of(new VersionSpecifier(text, alternatives));
    }

    boolean allows(PythonVersion version) {
        return alternatives.stream().anyMatch(all -> all.stream().allMatch(clause -> clause.allows(version)));
    }

    /** Whether some version lies in both. */
    boolean meets(VersionSpecifier other) {
        return Stream.concat(clauses(), other.clauses())
                .map(SpecifierClause::version)
                .flatMap(edge -> Stream.of(edge, edge.next(edge.precision() + 2), PythonVersion.of("0")))
                .anyMatch(version -> allows(version) && other.allows(version));
    }

    Stream<SpecifierClause> clauses() {
        return alternatives.stream().flatMap(List::stream);
    }

    Optional<PythonVersion> floor() {
        return alternatives.stream()
                .flatMap(all -> all.stream()
                        .filter(SpecifierClause::isFloor)
                        .map(SpecifierClause::version)
                        .max(Comparator.naturalOrder())
                        .stream())
                .min(Comparator.naturalOrder());
    }

    /** With the floor first. Build back ends sort the clauses as text, which puts the ceiling there. */
    String readable() {
        return alternatives.stream()
                .map(all -> all.stream()
                        .sorted(Comparator.comparing(clause -> !clause.isFloor()))
                        .map(SpecifierClause::text)
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining(" || "));
    }

    /** The one version that it allows. */
    Optional<PythonVersion> pin() {
        return clauses()
                .filter(clause -> clause.isPin() && alternatives.size() == 1)
                .map(SpecifierClause::version)
                .findFirst();
    }

    /** A list of alternatives says what is supported, so it gains one and loses none. */
    Optional<String> raisedTo(PythonVersion target) {
        if (alternatives.size() > 1 && allows(target)) {
            return Optional.of(text);
        }
        List<SpecifierClause> last = alternatives.get(alternatives.size() - 1);
        if (!last.stream().allMatch(clause -> clause.rises() || clause.allows(target))) {
            return Optional.empty();
        }
        String raised = Splice.applyAll(
                text,
                last.stream()
                        .filter(SpecifierClause::rises)
                        .map(clause -> clause.raisedTo(target))
                        .toList());
        return Optional.of(
                alternatives.size() == 1
                        ? raised
                        : text + " || "
                                + raised.substring(raised.lastIndexOf('|') + 1).strip());
    }

    /** With its ceilings raised above the target. A pin has no range to widen, so it moves. */
    Optional<String> widenedTo(PythonVersion target, Syntax syntax) {
        List<SpecifierClause> last = alternatives.get(alternatives.size() - 1);
        if (allows(target)) {
            return Optional.of(text);
        } else if (pin().isPresent()) {
            return raisedTo(target);
        } else if (syntax == Syntax.POETRY && raisedTo(target).isPresent()) {
            return raisedTo(target).map(raised -> alternatives.size() > 1 ? raised : text + " || " + raised);
        }
        return Optional.of(Splice.applyAll(
                        text,
                        last.stream()
                                .filter(clause -> !clause.allows(target))
                                .map(clause -> clause.widenedTo(target, text))
                                .toList()))
                .filter(widened -> parse(widened, syntax)
                        .filter(found -> found.allows(target))
                        .isPresent());
    }
}
