package dev.versionx.runtime;

import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sorts runtime versions of any vendor, and picks the one that best matches a request. */
public final class RuntimeVersions {
    /** Numbers count as numbers, and a prerelease comes before its release. */
    public static final Comparator<String> ORDER = Comparator.<String, String>comparing(
                    version -> version.split("\\+", -1)[0], RuntimeVersions::compare)
            .thenComparing(version -> version.replaceFirst("[^+]*", ""), RuntimeVersions::compare)
            .thenComparing(Comparator.naturalOrder());

    private static final Comparator<String> BY_VALUE = Comparator.comparing(
            digits -> digits.charAt(0) == '0' ? digits.replaceFirst("0+", "") : digits,
            Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));
    private static final Pattern TOKEN = Pattern.compile("\\d+|[A-Za-z]+");
    private static final Pattern NUMBERS = Pattern.compile("\\d{1,9}(?:\\.\\d{1,9})*+");
    private static final Pattern BEHIND = Pattern.compile("(?<base>.+)!-(?<by>" + NUMBERS + ")");
    private static final Pattern LOOKS_LIKE_RANGE = Pattern.compile("^[\\^~<>=*]|\\|\\|| - |\\.[xX*]$");
    private static final String TERM = "(\\^|~>?|[<>]=?|==?)? *v?(\\d{1,9}|[xX*])(\\.(\\d{1,9}|[xX*])){0,2}(-[\\w.]+)?";
    private static final Pattern RANGE = Pattern.compile(TERM + "(( *\\|\\| *| - | *, *| +)" + TERM + "){0,20}");
    private static final Pattern NAME = Pattern.compile("((prefix|latest|ref):)?\\w[\\w.+@/*-]*(!-" + NUMBERS + ")?");

    private RuntimeVersions() {}

    /** Whether this is any of the forms that a pin may have. */
    public static boolean isRequest(String wanted) {
        return wanted.length() < 4096
                && (wanted.matches("path:\\P{Cc}+")
                        || (isRange(wanted) ? RANGE : NAME).matcher(wanted).matches());
    }

    private static boolean isRange(String wanted) {
        return LOOKS_LIKE_RANGE.matcher(wanted).find();
    }

    /** Whether what the request means depends on what the vendor has released, as with {@code latest} and {@code lts}. */
    public static boolean isMoving(String wanted) {
        return wanted.contains("!-")
                || wanted.startsWith("latest")
                || wanted.chars().noneMatch(Character::isDigit);
    }

    /**
     * The version of that very name, or else the newest stable one that has the prefix or tag, or is in the range.
     *
     * @param candidates oldest first
     * @param known all that the vendor has, from which {@code lts!-2} counts back
     */
    public static Optional<String> pick(
            RuntimeInstaller installer, String wanted, List<Offer> candidates, List<Offer> known) {
        Matcher behind = BEHIND.matcher(wanted);
        if (behind.matches()) {
            String base = behind.group("base");
            return (NUMBERS.matcher(base).matches() ? Optional.of(base) : pick(installer, base, known, known))
                    .flatMap(version -> subtract(version, behind.group("by")))
                    .flatMap(prefix -> pick(installer, "prefix:" + prefix, candidates, known));
        } else if (isRange(wanted)) {
            return newest(candidates, offer -> offer.stable() && inRange(offer.version(), wanted));
        } else if (wanted.equals("latest")) {
            // Script plugins list other implementations too, such as pypy3.10.
            return newest(
                            candidates,
                            offer -> offer.stable()
                                    && Character.isDigit(offer.version().charAt(0)))
                    .or(() -> newest(candidates, Offer::stable));
        }
        boolean prefixOnly = wanted.startsWith("prefix:") || wanted.startsWith("latest:");
        String name = wanted.startsWith("ref:")
                ? ToolNames.ofRef(wanted)
                : installer.spell(prefixOnly ? wanted.substring(wanted.indexOf(':') + 1) : wanted);
        String tag = wanted.toLowerCase(Locale.ROOT).replace("lts-", "lts/").replace("lts/*", "lts");
        return newest(candidates, offer -> !prefixOnly && offer.version().equals(name))
                .or(() -> newest(candidates, offer -> offer.tags().contains(tag)))
                .or(() -> newest(candidates, offer -> offer.stable() && hasPrefix(offer.version(), name)));
    }

    /** 1.2.9 has the prefix 1.2, and 1.20.0 does not. */
    public static boolean hasPrefix(String version, String prefix) {
        return version.startsWith(prefix)
                && (version.length() == prefix.length()
                        || prefix.matches("|.*[.+-]")
                        || ".+-".indexOf(version.charAt(prefix.length())) >= 0);
    }

    /** The range is in npm's grammar, and is held against the version's first three numbers. */
    public static boolean inRange(String version, String range) {
        List<Integer> numbers = new ArrayList<>(numbers(version));
        if (numbers.isEmpty()) {
            return false;
        }
        numbers.addAll(List.of(0, 0));
        SemVer release = SemVer.of(numbers.get(0), numbers.get(1), numbers.get(2));
        return NpmRange.parse(range.replaceAll(" *, *", " ").replace("==", "="))
                .filter(parsed -> parsed.allows(release))
                .isPresent();
    }

    /** A few versions on either side of where this one would stand. */
    public static List<String> nearest(String wanted, List<Offer> offers) {
        List<String> versions =
                offers.stream().filter(Offer::stable).map(Offer::version).toList();
        String place = wanted.replaceFirst("^(\\w+:|[\\^~<>= ]+)", "");
        int at = numbers(place).isEmpty()
                ? versions.size()
                : (int) versions.stream()
                        .filter(version -> ORDER.compare(version, place) < 0)
                        .count();
        return versions.subList(Math.max(0, at - 3), Math.min(versions.size(), at + 3));
    }

    /** Oldest first, each version once. */
    public static List<Offer> sorted(Stream<Offer> offers) {
        Map<String, Offer> sorted = new TreeMap<>(ORDER);
        offers.forEach(offer -> sorted.putIfAbsent(offer.version(), offer));
        return List.copyOf(sorted.values());
    }

    private static Optional<String> newest(List<Offer> offers, Predicate<Offer> fits) {
        return offers.stream().filter(fits).reduce((older, newer) -> newer).map(Offer::version);
    }

    private static Optional<String> subtract(String version, String amount) {
        List<Integer> from = numbers(version);
        List<Integer> by = numbers(amount);
        return from.size() < by.size()
                ? Optional.empty()
                : Optional.of(IntStream.range(0, by.size())
                        .mapToObj(at -> String.valueOf(from.get(at) - by.get(at)))
                        .collect(Collectors.joining(".")));
    }

    private static List<Integer> numbers(String version) {
        return NUMBERS.matcher(version)
                .results()
                .limit(1)
                .flatMap(match -> Arrays.stream(match.group().split("\\.", -1)))
                .map(Integer::valueOf)
                .toList();
    }

    private static int compare(String one, String other) {
        Matcher a = TOKEN.matcher(one);
        Matcher b = TOKEN.matcher(other);
        while (true) {
            String x = a.find() ? a.group() : "";
            String y = b.find() ? b.group() : "";
            int order = rank(x) != rank(y)
                    ? rank(x) - rank(y)
                    : rank(x) == 2 ? BY_VALUE.compare(x, y) : x.compareToIgnoreCase(y);
            if (order != 0 || x.isEmpty()) {
                return order;
            }
        }
    }

    /** 1.0rc1 is before 1.0, which is before 1.0.1. */
    private static int rank(String token) {
        return token.isEmpty() ? 1 : Character.isDigit(token.charAt(0)) ? 2 : 0;
    }
}
