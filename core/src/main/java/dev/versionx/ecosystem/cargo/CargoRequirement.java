package dev.versionx.ecosystem.cargo;

import dev.versionx.text.InputLimits;
import dev.versionx.text.Splice;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Requirement;
import dev.versionx.version.SemVer;
import dev.versionx.version.Version;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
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

        /** The comparator that stops where this one would, were it written for {@code target}. */
        String ceilingAt(SemVer target) {
            Bound moved = new Bound(operator, target, precision, wildcards, start, end);
            int kept = switch (operator) {
                case "=" -> precision;
                case "~" -> Math.min(2, precision);
                case "", "^" -> moved.fixedByCaret();
                default -> new Bound("^", target, 3, "", start, end).fixedByCaret();
            };
            if (kept == 3 || target.isPrerelease()) {
                return "<=" + target.withoutBuild();
            }
            List<BigInteger> numbers = new ArrayList<>(target.numbers().subList(0, kept));
            numbers.set(kept - 1, numbers.get(kept - 1).add(BigInteger.ONE));
            return "<" + numbers.stream().map(BigInteger::toString).collect(Collectors.joining("."));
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
        if (text.length() > InputLimits.TERM.most()) {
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

    /** The one semver-compatible line that it can be met from. A range over several lets cargo choose among them. */
    Optional<SemVer> line() {
        return floor().map(floor -> CompatibleVersionLines.first((SemVer) floor))
                .filter(line -> !allows(CompatibleVersionLines.next(line)));
    }

    /** {@code >} stays as it is, since with the release in it, it would shut that release out. */
    @Override
    public Optional<String> raisedTo(PackageRelease release) {
        return movedTo((SemVer) release.version(), bound -> release.version().isAfter(bound.version()));
    }

    @Override
    public Optional<String> loweredTo(PackageRelease release) {
        return movedTo((SemVer) release.version(), bound -> true);
    }

    private Optional<String> movedTo(SemVer target, Predicate<Bound> moves) {
        return allowing(
                Splice.applyAll(
                        text,
                        bounds.stream()
                                .filter(bound ->
                                        !bound.isCeiling() && !bound.operator().equals(">"))
                                .filter(moves)
                                .map(bound -> bound.raisedTo(target))
                                .toList()),
                target);
    }

    @Override
    public Optional<String> pinnedTo(PackageRelease release) {
        return Optional.of("=" + ((SemVer) release.version()).withoutBuild());
    }

    /** Cargo has no "or", so the result is one range from the old floor to the new ceiling, or the other way round. */
    @Override
    public Optional<String> widenedTo(PackageRelease release) {
        SemVer target = (SemVer) release.version();
        boolean below = floor().filter(floor -> !target.isAfter(floor)).isPresent();
        List<String> floors = new ArrayList<>(below ? List.of(">=" + target.withoutBuild()) : List.of());
        List<String> ceilings = new ArrayList<>();
        for (Bound bound : bounds) {
            String written = text.substring(
                    bound.start(), bound.end() - bound.wildcards().length());
            if (!below && !bound.isCeiling()) {
                floors.add((bound.operator().equals(">") ? ">" : ">=") + written);
            }
            if (below && bound.isCeiling()) {
                ceilings.add(bound.operator() + written);
            } else if (!bound.operator().startsWith(">")) {
                ceilings.add(bound.ceilingAt(below ? bound.version() : target));
            }
        }
        return allowing(
                Stream.concat(floors.stream(), ceilings.stream()).distinct().collect(Collectors.joining(", ")), target);
    }

    private static Optional<String> allowing(String text, SemVer target) {
        return parse(text).filter(requirement -> requirement.allows(target)).map(CargoRequirement::text);
    }
}
