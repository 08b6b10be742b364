package dev.versionx.text;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A pattern with {@code *}, {@code ?}, {@code [a-z]} and backslashes, in which only {@code **} passes a slash.
 * It follows all ways to match at once,
 * since a regular expression tries them in turn, and a dozen stars in a repository's file would hold it for years.
 */
public final class Glob {
    private static final Pattern NAMED_CLASS = Pattern.compile("\\[:([a-z]+):]");

    private final String pattern;
    private final boolean braces;
    private final Part whole;
    private final String head;
    private final String tail;
    private int at;

    /** From the places in the name where it may start, those where it may end. */
    private interface Part {
        BitSet after(String name, BitSet starts);
    }

    /** With {@code braces}, {@code {a,b}} is a choice. A bracket or brace that is not closed is an IllegalArgumentException. */
    public Glob(String pattern, boolean braces) {
        this.pattern = pattern;
        this.braces = braces;
        this.whole = sequence(false);
        String[] plain = pattern.split("[*?\\[\\]{}\\\\]", -1);
        this.head = plain[0];
        this.tail = plain[plain.length - 1];
    }

    public boolean matches(String name) {
        if (!name.startsWith(head) || !name.endsWith(tail)) {
            return false;
        }
        BitSet start = new BitSet();
        start.set(0);
        return whole.after(name, start).get(name.length());
    }

    private Part sequence(boolean inChoice) {
        List<Part> parts = new ArrayList<>();
        while (at < pattern.length() && !(inChoice && ",}".indexOf(pattern.charAt(at)) >= 0)) {
            int sign = pattern.charAt(at++);
            int meant = sign == '\\' ? next() : sign;
            parts.add(
                    switch (sign) {
                        case '*' -> pattern.startsWith("*", at) ? Glob::anyText : Glob::anyName;
                        case '?' -> one(found -> found != '/');
                        case '[' -> one(range());
                        default -> sign == '{' && braces && !inChoice ? choice() : one(found -> found == meant);
                    });
        }
        return (name, starts) -> {
            BitSet places = starts;
            for (int part = 0; part < parts.size() && !places.isEmpty(); part++) {
                places = parts.get(part).after(name, places);
            }
            return places;
        };
    }

    private Part choice() {
        List<Part> ways = new ArrayList<>();
        do {
            ways.add(sequence(true));
        } while (next() == ',');
        return (name, starts) -> {
            BitSet ends = new BitSet();
            ways.forEach(way -> ends.or(way.after(name, starts)));
            return ends;
        };
    }

    private IntPredicate range() {
        boolean negated = pattern.startsWith("!", at) || pattern.startsWith("^", at);
        at += negated ? 1 : 0;
        List<IntPredicate> members = new ArrayList<>();
        do {
            members.add(member());
        } while (!pattern.startsWith("]", at));
        at++;
        return found -> members.stream().anyMatch(member -> member.test(found)) != negated;
    }

    private IntPredicate member() {
        Matcher named = NAMED_CLASS.matcher(pattern).region(at, pattern.length());
        if (named.lookingAt()) {
            at = named.end();
            String name = named.group(1).equals("xdigit") ? "xDigit" : named.group(1);
            Pattern letters =
                    Pattern.compile("\\p{" + name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1) + "}");
            return found -> letters.matcher(Character.toString(found)).matches();
        }
        int low = literal();
        boolean spans = pattern.startsWith("-", at) && !pattern.startsWith("-]", at);
        at += spans ? 1 : 0;
        int high = spans ? literal() : low;
        return found -> found == low || (found >= low && found <= high);
    }

    private int literal() {
        int sign = next();
        return sign == '\\' ? next() : sign;
    }

    private int next() {
        if (at == pattern.length()) {
            throw new IllegalArgumentException("it ends inside a bracket, a brace or an escape");
        }
        return pattern.charAt(at++);
    }

    private static BitSet anyText(String name, BitSet starts) {
        BitSet ends = new BitSet();
        ends.set(starts.nextSetBit(0), name.length() + 1);
        return ends;
    }

    private static BitSet anyName(String name, BitSet starts) {
        BitSet ends = new BitSet();
        for (int start = starts.nextSetBit(0); start >= 0; start = starts.nextSetBit(ends.length())) {
            int slash = name.indexOf('/', start);
            ends.set(start, (slash < 0 ? name.length() : slash) + 1);
        }
        return ends;
    }

    private static Part one(IntPredicate fits) {
        return (name, starts) -> {
            BitSet ends = new BitSet();
            for (int start = starts.nextSetBit(0);
                    start >= 0 && start < name.length();
                    start = starts.nextSetBit(start + 1)) {
                ends.set(start + 1, fits.test(name.charAt(start)));
            }
            return ends;
        };
    }
}
