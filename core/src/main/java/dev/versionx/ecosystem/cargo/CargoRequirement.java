package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Requirement;
import dev.versionx.ecosystem.SemVer;
import dev.versionx.ecosystem.Version;
import dev.versionx.text.Limits;
import dev.versionx.text.Splice;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Comparators with commas between them, all of which must hold. A bare version is a caret requirement. */
record CargoRequirement(String text, List<Bound> bounds) implements Requirement {
    private static final String PART = "(0|[1-9]\\d*|[*xX])";
    private static final Pattern BOUND = Pattern.compile(
            " *(>=|<=|[=><~^]|) *((0|[1-9]\\d*)(?:\\." + PART + "(?:\\." + PART + "([-+][0-9A-Za-z.+-]+)?)?)?) *");

    /**
     * One comparator.
     *
     * @param precision how many numbers are written. The others are zero in {@code version}.
     * @param wildcards what follows them, such as {@code .*}
     * @param start where the version stands in the requirement's text, up to {@code end}
     */
    record Bound(String operator, SemVer version, int precision, String wildcards, int start, int end) {
        boolean holdsFor(SemVer other) {
            int order = precision == 3 ? other.compareTo(version) : compareFirst(precision, other);
            boolean exact = order == 0 && (precision == 3 || !other.isPrerelease());
            return switch (operator) {
                case "=" -> exact;
                case ">" -> order > 0;
                case ">=" -> order > 0 || exact;
                case "<" -> order < 0;
                case "<=" -> order < 0 || exact;
                case "~" -> compareFirst(Math.min(2, precision), other) == 0 && (order > 0 || exact);
                default -> order >= 0 && compareFirst(fixedByCaret(), other) == 0;
            };
        }

        private int fixedByCaret() {
            int zeros = (int) version.numbers().stream()
                    .takeWhile(number -> number.signum() == 0)
                    .count();
            return Math.min(precision, zeros + 1);
        }

        private int compareFirst(int count, SemVer other) {
            return Arrays.compare(
                    other.numbers().toArray(BigInteger[]::new),
                    0,
                    count,
                    version.numbers().toArray(BigInteger[]::new),
                    0,
                    count);
        }

        boolean isCeiling() {
            return operator.startsWith("<");
        }

        /** Only a whole version can name a prerelease. */
        Splice raisedTo(SemVer target) {
            String numbers = target.numbers().stream()
                    .limit(precision)
                    .map(BigInteger::toString)
                    .collect(Collectors.joining("."));
            return new Splice(start, end, target.isPrerelease() ? target.withoutBuild() : numbers + wildcards);
        }
    }

    static Optional<CargoRequirement> parse(String text) {
        List<Bound> bounds = new ArrayList<>();
        if (text.length() > Limits.TERM.most()) {
            return Optional.empty();
        } else if (!text.matches(" *[*xX] *")) {
            int start = 0;
            for (String part : text.split(",", -1)) {
                Optional<Bound> bound = bound(BOUND.matcher(text).region(start, start + part.length()));
                if (bound.isEmpty()) {
                    return Optional.empty();
                }
                bounds.add(bound.get());
                start += part.length() + 1;
            }
        }
        return Optional.of(new CargoRequirement(text, bounds));
    }

    private static Optional<Bound> bound(Matcher form) {
        if (!form.matches()) {
            return Optional.empty();
        }
        List<String> numbers = Stream.of(form.group(3), form.group(4), form.group(5))
                .takeWhile(part -> part != null && Character.isDigit(part.charAt(0)))
                .toList();
        String written = String.join(".", numbers);
        String rest = form.group(2).substring(written.length());
        int precision = numbers.size();
        if (precision < 3 && !rest.matches("(\\.[*xX])*")) {
            return Optional.empty();
        }
        String wildcards = precision < 3 ? rest : "";
        String operator = form.group(1).isEmpty() && !wildcards.isEmpty() ? "=" : form.group(1);
        return SemVer.parse(precision < 3 ? written + ".0".repeat(3 - precision) : form.group(2))
                .map(version -> new Bound(operator, version, precision, wildcards, form.start(2), form.end(2)));
    }

    /** A prerelease counts only where a comparator names one of the same three numbers. */
    @Override
    public boolean allows(Version version) {
        SemVer candidate = (SemVer) version;
        return bounds.stream().allMatch(bound -> bound.holdsFor(candidate))
                && (!candidate.isPrerelease()
                        || bounds.stream()
                                .map(Bound::version)
                                .anyMatch(named ->
                                        named.isPrerelease() && named.numbers().equals(candidate.numbers())));
    }

    @Override
    public Optional<Version> floor() {
        return bounds.stream()
                .filter(bound -> !bound.isCeiling())
                .<Version>map(Bound::version)
                .max(Comparator.naturalOrder());
    }

    /** {@code >} stays as it is, since with the release in it, it would shut that release out. */
    @Override
    public Optional<String> raisedTo(Release release) {
        SemVer target = (SemVer) release.version();
        String raised = Splice.applyAll(
                text,
                bounds.stream()
                        .filter(bound ->
                                !bound.isCeiling() && !bound.operator().equals(">") && target.isAfter(bound.version()))
                        .map(bound -> bound.raisedTo(target))
                        .toList());
        return parse(raised).filter(requirement -> requirement.allows(target)).map(CargoRequirement::text);
    }
}
