package dev.versionx.runtime.declared;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds a file's SHA-256 in the forms that vendors publish: sha256sum's, BSD's, PowerShell's, or the digits alone. */
final class ChecksumList {
    private static final Pattern SUM = Pattern.compile("(?<!\\p{XDigit})\\p{XDigit}{64}(?!\\p{XDigit})");

    private ChecksumList() {}

    /** {@code own} says that the text is for this one file, and so need not name it. */
    static Optional<String> find(String text, String fileName, boolean own) {
        Pattern named = Pattern.compile("(^|[\\s*(/])" + Pattern.quote(fileName) + "($|[\\s)])");
        return text.lines()
                .filter(line -> named.matcher(line).find())
                .flatMap(line -> SUM.matcher(line).results())
                .findFirst()
                .or(() -> own && !text.stripLeading().startsWith("<")
                        ? SUM.matcher(text).results().findFirst()
                        : Optional.empty())
                .map(sum -> sum.group().toLowerCase(Locale.ROOT));
    }
}
