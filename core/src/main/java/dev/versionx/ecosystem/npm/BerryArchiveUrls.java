package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The addresses that a Berry lockfile gives for packages' archives. Yarn sends each the token of the package's registry. */
final class BerryArchiveUrls {
    private static final Pattern ADDRESS = Pattern.compile("__archiveUrl=([^\\s\"&]*)");
    private static final Pattern ORIGIN = Pattern.compile("[^/]*//[^/]*");
    private static final Pattern ESCAPE = Pattern.compile("%([0-7]\\p{XDigit})");

    /** A patch's source is a whole locator, encoded once more. */
    private static final int DEEPEST = 8;

    private BerryArchiveUrls() {}

    /** One setting for each host. Where escapes could hide one, the whole file stands for it. */
    static List<SensitiveSetting> in(TextFile lockfile) {
        Set<String> origins = new TreeSet<>();
        String text = lockfile.text();
        String before = "";
        for (int depth = 0; depth < DEEPEST && !text.equals(before); depth++) {
            ADDRESS.matcher(text).results().forEach(address -> {
                for (String form : List.of(address.group(1), decoded(address.group(1)))) {
                    Matcher origin = ORIGIN.matcher(form);
                    if (origin.lookingAt()) {
                        origins.add(origin.group());
                    } else if (!form.contains("%")) {
                        origins.add(form);
                    }
                }
            });
            before = text;
            text = decoded(text);
        }
        if (!text.equals(before) || lockfile.text().contains("\\")) {
            return List.of(
                    new SensitiveSetting(lockfile.name(), "escapes", lockfile.text(), SensitiveSetting.Use.RESOLVE));
        }
        return origins.stream()
                .map(origin -> new SensitiveSetting(
                        lockfile.name(),
                        "archives at " + UntrustedText.line(origin, 120),
                        origin,
                        SensitiveSetting.Use.RESOLVE))
                .toList();
    }

    private static String decoded(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }
}
