package dev.versionx.policy;

import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bump;
import dev.versionx.text.TimeSpan;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wildcard;
import dev.versionx.text.Wording;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kinds of rule that judge packages. */
final class PackageChecks {
    private PackageChecks() {}

    /** A direct dependency's minor update often brings majors of its own, so those count only on request. */
    record MaxBump(Bump level, @Nullable Boolean transitive) implements RuleCheck {
        @Override
        public Stream<Breach> breaches(RuleContext ruleContext, List<RuleSubject> subjects) {
            return RuleCheck.moves(subjects, Boolean.TRUE.equals(transitive))
                    .flatMap(move -> Stream.ofNullable(move.bump())
                            .filter(bump -> bump.compareTo(level) > 0)
                            .map(bump -> new Breach(
                                    move,
                                    move + " is a " + Wording.id(bump) + " change from " + move.from()
                                            + ", and at most " + Wording.id(level) + " is allowed")));
        }

        @Override
        public String describe() {
            return "a move of a " + (Boolean.TRUE.equals(transitive) ? "direct or transitive" : "direct")
                    + " dependency by more than a " + Wording.id(level) + " version";
        }
    }

    /** Each entry is NAME, NAME@VERSION or NAME@&lt;VERSION, with wildcards. */
    record Dependencies(
            @Nullable List<String> allow,
            @OmitEmpty List<String> deny,
            @Nullable Boolean transitive) implements RuleCheck {
        private static final Pattern ENTRY =
                Pattern.compile("\\s*(@?[^@\\s]+)(?:@(<=|>=|<|>)?\\s*([\\w*][\\w*.+!-]*))?\\s*");

        @Override
        public void validate() {
            if (allow == null && deny.isEmpty()) {
                throw new IllegalArgumentException("it needs allow or deny");
            }
            Stream.concat(Stream.ofNullable(allow).flatMap(List::stream), deny.stream())
                    .forEach(Dependencies::parse);
        }

        private static Matcher parse(String entry) {
            Matcher parts = ENTRY.matcher(entry);
            if (!parts.matches() || !Scope.isName(parts.group(1))) {
                throw new IllegalArgumentException(
                        UntrustedText.quote(entry) + " is not NAME, NAME@VERSION or NAME@<VERSION");
            }
            return parts;
        }

        @Override
        public Stream<Breach> breaches(RuleContext ruleContext, List<RuleSubject> subjects) {
            return RuleCheck.moves(subjects, !Boolean.FALSE.equals(transitive)).flatMap(move -> {
                if (deny.stream().anyMatch(entry -> matches(entry, move, true))) {
                    return Stream.of(new Breach(move, move + " is a denied dependency"));
                } else if (move.isUnlockedWidening() && deny.stream().anyMatch(entry -> isLetIn(entry, move))) {
                    return Stream.of(
                            new Breach(move, "the wider requirement on " + move.name() + " lets in a denied version"));
                }
                return allow == null
                                || allow.stream()
                                        .anyMatch(entry -> matches(entry, move, false) && !isOutgrown(entry, move))
                        ? Stream.empty()
                        : Stream.of(new Breach(move, move + " is not among the allowed dependencies"));
            });
        }

        /** Tries the entry's version, and the next ones where it denies all above. */
        private static boolean isLetIn(String entry, RuleSubject.Move move) {
            Matcher parts = parse(entry);
            if (!move.names().get(0).matches(parts.group(1)) || parts.group(3) == null) {
                return false;
            }
            String operator = Objects.requireNonNullElse(parts.group(2), "=");
            return move.open()
                    .ecosystem()
                    .bound(parts.group(3).replaceFirst("(\\.[xX*])+$", ""))
                    .map(bound -> (operator.contains("=") && move.newlyAllows(bound))
                            || (operator.contains(">")
                                    && above(parts.group(3))
                                            .flatMap(text -> move.open().ecosystem().bound(text).stream())
                                            .anyMatch(move::newlyAllows)))
                    .orElse(true);
        }

        /** The next patch, minor and major after a version. */
        private static Stream<String> above(String version) {
            long[] numbers = Pattern.compile("\\d{1,9}")
                    .matcher(version + ".0.0.0")
                    .results()
                    .mapToLong(found -> Long.parseLong(found.group()))
                    .toArray();
            return Stream.of(
                    numbers[0] + "." + numbers[1] + "." + (numbers[2] + 1),
                    numbers[0] + "." + (numbers[1] + 1) + ".0",
                    (numbers[0] + 1) + ".0.0");
        }

        /** Whether a wider requirement reaches past the entry's upper bound, or from its line into a new major. */
        private static boolean isOutgrown(String entry, RuleSubject.Move move) {
            Matcher parts = parse(entry);
            if (!move.isUnlockedWidening()
                    || parts.group(3) == null
                    || parts.group(3).equals("*")) {
                return false;
            }
            return parts.group(2) == null
                    ? move.bump() == Bump.MAJOR
                    : parts.group(2).startsWith("<")
                            && isLetIn(
                                    parts.group(1) + (parts.group(2).equals("<") ? "@>=" : "@>") + parts.group(3),
                                    move);
        }

        /** {@code inDoubt} is the answer where the versions cannot be compared. */
        private static boolean matches(String entry, RuleSubject.Move move, boolean inDoubt) {
            Matcher parts = parse(entry);
            if (!move.names().get(0).matches(parts.group(1)) || parts.group(3) == null) {
                return move.names().get(0).matches(parts.group(1));
            }
            String operator = Objects.requireNonNullElse(parts.group(2), "=");
            if (operator.equals("=") && move.version().isPresent()) {
                String wanted = parts.group(3).replaceFirst("^v", "").replaceFirst("(\\.[xX])+$", ".*");
                String actual = move.to().replaceFirst("^v", "");
                if (wanted.contains("*")) {
                    // Outside semver, 2.1 is a whole version, and the same as 2.1.0.
                    return Wildcard.matches(wanted, actual) || Wildcard.matches(wanted, actual + ".0");
                } else if (wanted.matches("\\d+(\\.\\d+)?") && actual.startsWith(wanted + ".")) {
                    return true;
                }
            }
            return move.version()
                    .flatMap(version ->
                            move.open().ecosystem().bound(parts.group(3)).map(version::compareTo))
                    .map(order -> operator.contains(order < 0 ? "<" : order > 0 ? ">" : "="))
                    .orElse(inDoubt);
        }

        @Override
        public boolean judgesWorkspace() {
            return true;
        }

        @Override
        public String describe() {
            return (Boolean.FALSE.equals(transitive) ? "a direct dependency " : "a direct or transitive dependency ")
                    + Stream.of(deny.isEmpty() ? null : "among " + deny, allow == null ? null : "not among " + allow)
                            .filter(Objects::nonNull)
                            .collect(Collectors.joining(" or "));
        }
    }

    record MinAge(TimeSpan age, @Nullable Boolean transitive) implements RuleCheck {
        @Override
        public void validate() {
            age.requireUnit("age");
        }

        @Override
        public Stream<Breach> breaches(RuleContext ruleContext, List<RuleSubject> subjects) {
            Instant cutOff = ruleContext.now().minus(age.duration());
            return ruleContext.lookups().ask(RuleCheck.moves(subjects, !Boolean.FALSE.equals(transitive))).stream()
                    .filter(answer ->
                            answer.published() == null || answer.published().isAfter(cutOff))
                    .map(answer -> new Breach(
                            answer.move(),
                            answer.published() == null
                                    ? answer.move() + " has its age unchecked: " + answer.problem()
                                    : answer.move() + " was published at "
                                            + answer.published().truncatedTo(ChronoUnit.SECONDS) + ", less than "
                                            + age.text() + " ago"));
        }

        @Override
        public boolean judgesWorkspace() {
            return true;
        }

        @Override
        public String describe() {
            return "a version that is younger than " + age.text() + ", or whose age cannot be checked";
        }
    }
}
