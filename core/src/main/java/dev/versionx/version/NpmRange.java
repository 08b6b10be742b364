package dev.versionx.version;

import dev.versionx.text.InputLimits;
import dev.versionx.text.Splice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;

/** A range in node-semver's grammar. It keeps each term's place in the text, which no library does, so that it can be raised. */
public record NpmRange(String text, List<Alternative> alternatives) {
    /** What stands between two {@code ||}: terms that must all hold. */
    public record Alternative(List<RangeComparator> terms, int start, int end) {
        boolean allows(SemVer version) {
            return terms.stream().allMatch(term -> term.admits(version))
                    && (!version.isPrerelease()
                            || terms.stream()
                                    .map(RangeComparator::base)
                                    .anyMatch(base -> base.isPrerelease() && base.hasNumbersOf(version)));
        }

        public SemVer lowest() {
            return terms.size() == 1
                    ? terms.get(0).lowest()
                    : terms.stream()
                            .map(RangeComparator::lowest)
                            .max(Comparator.naturalOrder())
                            .orElse(SemVer.ZERO);
        }
    }

    /** Empty for a tag, an address, a path and anything else that is no range. */
    public static Optional<NpmRange> parse(String text) {
        if (text.length() > InputLimits.TERM.most()) {
            return Optional.empty();
        }
        List<Alternative> alternatives = new ArrayList<>();
        int start = 0;
        while (start <= text.length()) {
            int bar = text.indexOf("||", start);
            int end = bar < 0 ? text.length() : bar;
            while (text.startsWith(" ", start)) {
                start++;
            }
            Optional<Alternative> alternative = alternative(text, start, end);
            if (alternative.isEmpty()) {
                return Optional.empty();
            }
            alternatives.add(alternative.get());
            start = end + 2;
        }
        return Optional.of(new NpmRange(text, alternatives));
    }

    private static Optional<Alternative> alternative(String text, int start, int end) {
        List<RangeComparator> terms = new ArrayList<>();
        Matcher form = RangeComparator.FORM.matcher(text);
        boolean hyphen = false;
        for (int at = start; at < end; at = form.end()) {
            if (terms.size() == 1 && text.startsWith("- ", at)) {
                hyphen = true;
                at += 2;
            }
            if (!form.region(at, end).lookingAt()) {
                return Optional.empty();
            }
            terms.add(RangeComparator.of(form));
        }
        if (!hyphen) {
            return Optional.of(new Alternative(terms, start, end));
        }
        return terms.size() == 2
                        && terms.stream().allMatch(term -> term.operator().isEmpty())
                ? Optional.of(new Alternative(
                        List.of(terms.get(0).withOperator(">="), terms.get(1).withOperator("<=")), start, end))
                : Optional.empty();
    }

    /** node-semver reduces a union to the alternative that allows every release, and so loses the others' prereleases. */
    public boolean allows(SemVer version) {
        if (version.isPrerelease()
                && alternatives.stream()
                        .anyMatch(alternative -> alternative.terms().stream().allMatch(RangeComparator::isAny))) {
            return false;
        }
        return alternatives.stream().anyMatch(alternative -> alternative.allows(version));
    }

    public SemVer lowest() {
        return alternatives.stream()
                .map(Alternative::lowest)
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }

    /** Of a union it is the newest alternative's, since a package manager would install from that one. */
    public Optional<SemVer> floor() {
        Alternative newest = newest();
        return Optional.of(newest.lowest())
                .filter(lowest -> newest.terms().stream()
                        .anyMatch(term -> term.given() > 0 && !term.operator().startsWith("<")));
    }

    /** A union promises each of its alternatives, so it only ever gains one. */
    public Optional<String> raisedTo(SemVer version) {
        boolean union = alternatives.size() > 1;
        if (union && allows(version)) {
            return Optional.of(text);
        }
        String raised = union ? joined(newestNaming(version)) : naming(version);
        return parse(raised).filter(range -> range.allows(version)).map(NpmRange::text);
    }

    /** The text with this version as the newest alternative's floor. */
    private String naming(SemVer version) {
        return Splice.applyAll(
                text,
                newest().terms().stream()
                        .filter(RangeComparator::isFloor)
                        .map(term -> term.naming(version, text))
                        .toList());
    }

    private String newestNaming(SemVer version) {
        String named = naming(version);
        return named.substring(newest().start(), newest().end() + named.length() - text.length())
                .strip();
    }

    /** The text with one more alternative, at the end where the newest stands. */
    private String joined(String added) {
        String bar = alternatives.size() == 1 || text.contains(" ||") ? " || " : "||";
        return alternatives.size() > 1 && newest().equals(alternatives.get(0))
                ? added + bar + text
                : text + bar + added;
    }

    private Alternative newest() {
        return alternatives.size() == 1
                ? alternatives.get(0)
                : alternatives.stream()
                        .max(Comparator.comparing(Alternative::lowest))
                        .orElseThrow();
    }

    /** It gains an alternative in the newest one's style. A written upper bound moves past the version's line instead. */
    public Optional<String> widenedTo(SemVer version) {
        if (allows(version)) {
            return Optional.of(text);
        }
        List<RangeComparator> terms = newest().terms();
        Optional<String> extended = terms.stream()
                .filter(term -> term.operator().startsWith("<") && !term.admits(version))
                .findFirst()
                .map(bound -> Splice.applyAll(text, List.of(bound.above(version, text))))
                .filter(wider ->
                        parse(wider).filter(range -> range.allows(version)).isPresent());
        String added = terms.size() == 1
                        && terms.get(0).isFloor()
                        && !terms.get(0).operator().equals(">=")
                ? newestNaming(version)
                : "^" + version.withoutBuild();
        return extended.or(() -> Optional.of(joined(added))
                .filter(wider ->
                        parse(wider).filter(range -> range.allows(version)).isPresent()));
    }

    /** The range in the same style for an older version, without the alternatives that would lead back to a newer one. */
    public Optional<String> loweredTo(SemVer version) {
        return parse(newestNaming(version))
                .filter(range -> range.allows(version))
                .map(NpmRange::text);
    }

    /** As package managers judge a peer: a prerelease also counts where its release would. */
    public boolean allowsAsPeer(SemVer version) {
        return allows(version) || (version.isPrerelease() && allows(version.withPrerelease("")));
    }
}
