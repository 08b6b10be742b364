package dev.versionx.update;

import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The error for look-ups that failed: it names every package that did, and gives what was learned of the rest. */
final class LookupFailures {
    private static final int CAUSES = 8;
    private static final int MOVES = 20;

    private LookupFailures() {}

    /** {@code failures} is by package name. */
    static VersionxException error(Map<String, VersionxException> failures, List<UpdateFinding> answered) {
        VersionxException first = failures.values().iterator().next();
        List<String> lines = new ArrayList<>();
        if (failures.size() > 1) {
            lines.add("Cannot look up " + failures.size() + " packages: "
                    + failures.keySet().stream()
                            .map(name -> UntrustedText.line(name, 214))
                            .collect(Collectors.joining(", ")));
        }
        Set<String> causes = new HashSet<>();
        failures.forEach((name, failure) -> {
            if (causes.size() < CAUSES && causes.add(withoutPackage(failure.getMessage(), name))) {
                lines.add(failure.getMessage());
            }
        });
        lines.addAll(learned(answered));
        return new VersionxException(
                first.code(),
                String.join("\n", lines),
                (first.hint() == null ? "" : first.hint() + " ") + "To go on without "
                        + (failures.size() == 1 ? "it" : "them") + ", add --keep-going.",
                first);
    }

    /** The message may name another package than the manifest does, as it does for a Maven property or a catalog's alias. */
    private static String withoutPackage(String message, String name) {
        return message.replaceFirst("^Cannot look up \\S+(?= at )|" + Pattern.quote(" " + name), "");
    }

    private static List<String> learned(List<UpdateFinding> answered) {
        if (answered.isEmpty()) {
            return List.of();
        }
        List<String> moves = answered.stream()
                .flatMap(finding -> finding.taken().filter(taken -> taken.bump() != null).stream()
                        .map(taken -> "  " + finding.slot().name() + " " + taken.from() + " -> " + taken.to()))
                .distinct()
                .toList();
        List<String> lines = new ArrayList<>();
        lines.add("Of " + Wording.count(answered.size(), "other dependency") + ", "
                + (moves.isEmpty() ? "none would move." : moves.size() + " could move:"));
        moves.stream().limit(MOVES).forEach(lines::add);
        if (moves.size() > MOVES) {
            lines.add("  and " + (moves.size() - MOVES) + " more");
        }
        return lines;
    }
}
