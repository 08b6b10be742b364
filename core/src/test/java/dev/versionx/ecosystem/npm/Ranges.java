package dev.versionx.ecosystem.npm;

import java.util.Random;

/** Seeded versions and ranges, from so few numbers that they often meet at their edges. */
final class Ranges {
    private final Random random;

    Ranges(long seed) {
        random = new Random(seed);
    }

    String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String number() {
        return pick("0", "0", "1", "1", "2", "10");
    }

    String version() {
        return number() + "." + number() + "." + number()
                + pick("", "", "", "", "", "", "-0", "-rc.2", "-rc.10", "-rc", "-1.a-b") + pick("", "", "", "", "+b.1");
    }

    private String partial() {
        String any = pick("x", "X", "*");
        return pick("", "", "", "v")
                + pick(
                        version(),
                        version(),
                        version(),
                        number(),
                        number() + "." + number(),
                        number() + "." + any,
                        number() + "." + number() + "." + any,
                        number() + "." + any + "." + any,
                        any);
    }

    private String term() {
        return pick("", "=", "^", "^", "~", "~>", ">", ">=", "<", "<=", ">= ", "^ ", "~ ") + partial();
    }

    private String alternative() {
        return pick(term(), term(), term(), term() + " " + term(), partial() + " - " + partial());
    }

    String range() {
        return pick(alternative(), alternative(), alternative() + pick(" || ", "||") + alternative());
    }
}
