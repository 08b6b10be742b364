package dev.versionx.runtime.everywhere;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.runtime.Offer;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes a runtime's new version in the style of the text that it replaces, keeping its operator and precision. */
final class MentionRewriter {
    private static final Pattern NUMBERS = Pattern.compile("\\d{1,9}(?:\\.\\d{1,9})*");
    private static final Pattern SIMPLE =
            Pattern.compile("(?<lead>(?<operator>[\\^~]|>=)? ?=?v?)(?<numbers>" + NUMBERS + ")(?<wild>(?:\\.[xX*])*)");
    private static final Pattern BETWEEN =
            Pattern.compile("(?<lead>>= ?)(?<low>" + NUMBERS + ")(?<gap>,? +< ?)(?<high>" + NUMBERS + ")");

    private final String tool;
    private final String version;
    private final List<String> numbers;

    /** How many of the numbers the user has named. */
    private final int asked;

    MentionRewriter(String tool, String requested, String version) {
        this.tool = tool;
        this.version = version;
        this.numbers = numbers(version);
        int line = List.of("node", "java", "pnpm", "yarn").contains(tool) ? 1 : 2;
        List<String> named = requested.matches("(prefix:|v|[a-z]+-)?[\\d.]+") ? numbers(requested) : List.of();
        this.asked = Math.min(numbers.size(), named.isEmpty() ? line : named.size());
        if (numbers.isEmpty() || !Offer.of(version).stable()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "Images and engines have no common name for " + tool + " " + UntrustedText.line(version, 100),
                    "Name a released version, or leave out --everywhere.");
        }
    }

    private static List<String> numbers(String text) {
        return NUMBERS.matcher(text)
                .results()
                .limit(1)
                .flatMap(found -> Stream.of(found.group().split("\\.", -1)))
                .toList();
    }

    /** Nothing for what has no one meaning that could move, such as lts/* or a list of ranges. */
    Optional<String> spell(RuntimeMention mention) {
        String old = mention.text();
        String quote = old.matches("([\"']).*\\1") ? old.substring(0, 1) : "";
        String bare = old.substring(quote.length(), old.length() - quote.length());
        return switch (mention.form()) {
            // The hash after a packageManager's version is that of the old one.
            case EXACT ->
                Optional.of(bare.split("\\+", -1)[0].equals(version) ? old : version)
                        .filter(unused -> bare.matches("\\d[\\w.+-]*"));
            case TAG ->
                Optional.of(
                        tool.equals("java") && !bare.matches("\\d+\\.\\d+")
                                ? numbers.get(0)
                                : exact(numbers(bare).size()));
            case RANGE, SCALAR ->
                range(bare)
                        .map(text -> mention.form() == RuntimeMention.Form.SCALAR
                                        && quote.isEmpty()
                                        && text.matches("\\d+\\.\\d*0")
                                        && !text.equals(old)
                                ? '"' + text + '"'
                                : quote + text + quote);
        };
    }

    private Optional<String> range(String old) {
        Matcher simple = SIMPLE.matcher(old);
        Matcher between = BETWEEN.matcher(old);
        if (between.matches()) {
            int place = Math.min(
                    numbers.size(),
                    numbers(between.group("high").replaceFirst("(\\.0)+$", "")).size());
            List<String> next = new ArrayList<>(numbers.subList(0, place));
            next.set(place - 1, String.valueOf(Integer.parseInt(next.get(place - 1)) + 1));
            return Optional.of(between.group("lead")
                    + floor(between.group("low"))
                    + between.group("gap")
                    + padded(next, between.group("high")));
        } else if (!simple.matches()) {
            return Optional.empty();
        } else if (simple.group("operator") != null) {
            // ~22.0.0 would shut out the very version that is installed.
            return Optional.of(simple.group("lead")
                    + (simple.group("operator").equals("~")
                            ? exact(numbers(old).size())
                            : floor(simple.group("numbers"))));
        }
        int length = numbers(old).size();
        return Optional.of(
                simple.group("lead") + exact(length) + (Math.max(asked, length) > length ? "" : simple.group("wild")));
    }

    private String exact(int length) {
        return String.join(".", numbers.subList(0, Math.min(numbers.size(), Math.max(asked, length))));
    }

    /** A floor that already lies in the line that was asked for is someone's decision, and stays. */
    private String floor(String old) {
        String line = String.join(".", numbers.subList(0, asked));
        return RuntimeVersions.hasPrefix(old, line) && RuntimeVersions.ORDER.compare(old, version) <= 0
                ? old
                : padded(numbers.subList(0, asked), old);
    }

    private static String padded(List<String> numbers, String like) {
        return String.join(".", numbers) + ".0".repeat(Math.max(0, numbers(like).size() - numbers.size()));
    }
}
