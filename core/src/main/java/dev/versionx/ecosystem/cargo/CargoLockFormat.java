package dev.versionx.ecosystem.cargo;

import dev.versionx.text.TextFile;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Cargo moves a lockfile to its newest format whenever it changes one, and has no option against that. A project's older
 * toolchains could not read the result, so this puts it back.
 */
final class CargoLockFormat {
    private static final Pattern VERSION = Pattern.compile("(?m)\\A((?:#.*\\n|\\n)*)version = (\\d{1,4})\\n\\n");
    private static final Pattern GIT_QUERY = Pattern.compile("(git\\+[^\"?#]*\\?)([^\"#)]*)");
    private static final int URL_ENCODED = 4;

    private CargoLockFormat() {}

    static String keep(TextFile before, TextFile after) {
        int wanted = of(before.text());
        String text = after.text();
        if (of(text) <= wanted) {
            return text;
        }
        if (wanted < URL_ENCODED && of(text) >= URL_ENCODED) {
            text = GIT_QUERY
                    .matcher(text)
                    .replaceAll(git -> Matcher.quoteReplacement(
                            git.group(1) + URLDecoder.decode(git.group(2), StandardCharsets.UTF_8)));
        }
        text = VERSION.matcher(text).replaceFirst(wanted >= 3 ? "$1version = " + wanted + "\n\n" : "$1");
        if (wanted < 3) {
            // Up to format 2, the branch named master is the default one.
            text = text.replaceAll("\\?branch=master(?=[#)])", "");
        }
        return wanted == 1 ? first(TextFile.of(after.name(), text)) : text;
    }

    private static int of(String text) {
        Matcher version = Pattern.compile("(?m)^version *= *(\\d{1,4}) *$").matcher(text);
        if (version.find()) {
            return Integer.parseInt(version.group(1));
        }
        return text.contains("\n\"checksum ") ? 1 : 2;
    }

    /** Format 1 spells out every reference, and keeps checksums in a table at the end. */
    private static String first(TextFile file) {
        CargoLock lock = CargoLock.parse(file);
        String packages = Pattern.compile("(?m)^ \"(.*)\",$")
                .matcher(file.text().replaceAll("(?m)^checksum = .*\\n", ""))
                .replaceAll(line -> Matcher.quoteReplacement(" \""
                        + lock.find(line.group(1)).map(CargoLock.Entry::id).orElse(line.group(1)) + "\","));
        return packages.stripTrailing() + "\n\n[metadata]\n"
                + lock.entries()
                        .filter(entry -> !entry.source().isEmpty())
                        .map(entry -> "\"checksum " + entry.id() + "\" = \""
                                + (entry.checksum().isEmpty() ? "<none>" : entry.checksum()) + "\"\n")
                        .sorted()
                        .collect(Collectors.joining());
    }
}
