package dev.versionx.ecosystem.python;

import dev.versionx.text.Splice;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A compiler's comment on why a pin is there.
 *
 * @param origins packages, and files as in {@code -r a.in}, {@code -c b.txt} or {@code app (pyproject.toml)}
 * @param start where it starts in the file, at its {@code #}
 * @param indent of its own lines. It is empty where the comment shares the pin's line.
 */
record ViaComment(List<String> origins, int start, int end, String indent) {
    private static final Pattern FORM =
            Pattern.compile("(?:\n([ \t]+)|[ \t]*)(#[ \t]*via(?:[ \t]+\\S.*|(?:\n[ \t]+#[ \t]{2,}\\S.*)++))");
    private static final Pattern FILE = Pattern.compile("-[rc] (.+)|\\S+ \\(([^:]+)(?::.*)?\\)");

    static Optional<ViaComment> of(RequirementsFile.Entry entry) {
        Matcher found = FORM.matcher(entry.comments());
        if (!found.find()) {
            return Optional.empty();
        }
        return Optional.of(new ViaComment(
                Arrays.stream(found.group(2).replaceFirst("#\\s*via", "").split("[#,]", -1))
                        .map(String::strip)
                        .filter(origin -> !origin.isEmpty())
                        .toList(),
                entry.end() + found.start(2),
                entry.end() + found.end(2),
                Optional.ofNullable(found.group(1)).orElse("")));
    }

    /** The file that an origin names, by the path that the compiler was given. */
    static Optional<String> file(String origin) {
        Matcher found = FILE.matcher(origin);
        return found.matches() ? Optional.of(found.group(found.group(1) == null ? 2 : 1)) : Optional.empty();
    }

    /** Whether an origin is a reason to install the pin, and not only a limit on its version. */
    static boolean requires(String origin) {
        return !origin.startsWith("-c ");
    }

    Splice replacedBy(Collection<String> others) {
        List<String> sorted = others.stream().sorted(Comparator.naturalOrder()).toList();
        String nextLine = "\n" + indent + "#   ";
        return new Splice(
                start,
                end,
                indent.isEmpty() || sorted.size() == 1
                        ? "# via " + String.join(", ", sorted)
                        : "# via" + nextLine + String.join(nextLine, sorted));
    }
}
