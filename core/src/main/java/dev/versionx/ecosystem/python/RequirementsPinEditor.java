package dev.versionx.ecosystem.python;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.Splice;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Edits the pins of a hashed or compiled requirements file, in the file's own layout. */
final class RequirementsPinEditor {
    private final RequirementsFile file;
    private final String text;
    private final BiFunction<String, PythonVersion, List<String>> hashes;
    private final List<Splice> additions = new ArrayList<>();
    private final List<Splice> changes = new ArrayList<>();

    RequirementsPinEditor(RequirementsFile file, BiFunction<String, PythonVersion, List<String>> hashes) {
        this.file = file;
        this.text = file.file().text();
        this.hashes = hashes;
    }

    void move(RequirementsFile.Entry entry, PythonVersion version) {
        DeclaredRequirement declaration = entry.declaration();
        changes.add(
                declaration.replacedBy(declaration.specifier().raisedTo(version).orElse("==" + version)));
        if (!entry.hashes().isEmpty()) {
            int start = entry.hashes().get(0).start();
            int end = entry.hashes().get(entry.hashes().size() - 1).end();
            changes.add(new Splice(start, end, hashes(entry.name(), version, separator(entry))));
        }
    }

    void remove(RequirementsFile.Entry entry) {
        changes.add(new Splice(entry.start(), after(entry), ""));
    }

    /** A comment with no reason left in it would make the pin a direct one, so that stays as it is. */
    void setOrigins(ViaComment via, Collection<String> origins) {
        if (origins.stream().anyMatch(ViaComment::requires)
                && !Set.copyOf(origins).equals(Set.copyOf(via.origins()))) {
            changes.add(via.replacedBy(origins));
        }
    }

    /** It goes where the alphabet puts it. {@code parents} gives the marker under which each needs it. */
    void add(PipReport.Item item, Map<String, String> parents, Optional<String> source) {
        Set<String> markers = Set.copyOf(parents.values());
        String marker =
                markers.size() == 1 && source.isEmpty() ? markers.iterator().next() : "";
        StringBuilder line = new StringBuilder(item.name() + "==" + item.version());
        // The marker comes from a package, so it must not be able to start an option or a line.
        if (marker.matches("[\\w '\"<>=!~.()]+") && !marker.contains("extra")) {
            line.append(" ; ").append(marker);
        }
        if (file.isHashed()) {
            String separator = file.entries().stream()
                    .filter(entry -> !entry.hashes().isEmpty())
                    .findFirst()
                    .map(this::separator)
                    .orElse(" \\\n    ");
            line.append(separator).append(hashes(item.name(), item.version(), separator));
        }
        List<String> via =
                Stream.concat(source.stream(), parents.keySet().stream()).toList();
        if (file.entries().stream().anyMatch(entry -> entry.comments().contains("# via")) && !via.isEmpty()) {
            line.append("\n    # via")
                    .append(via.size() == 1 ? " " + via.get(0) : "\n    #   " + String.join("\n    #   ", via));
        }
        int at = file.entries().stream()
                .filter(entry -> entry.name().compareTo(item.name()) > 0)
                .findFirst()
                .map(RequirementsFile.Entry::start)
                .orElseGet(() -> file.entries().stream()
                        .map(this::after)
                        .max(Comparator.naturalOrder())
                        .orElse(text.length()));
        boolean atLineStart = at == 0 || text.charAt(at - 1) == '\n';
        additions.add(new Splice(at, at, atLineStart ? line + "\n" : "\n" + line));
    }

    String text() {
        return Splice.applyAll(
                text, Stream.concat(additions.stream(), changes.stream()).toList());
    }

    private int after(RequirementsFile.Entry entry) {
        return Math.min(text.length(), entry.end() + entry.comments().length() + 1);
    }

    /** What stands before the entry's last hash. */
    private String separator(RequirementsFile.Entry entry) {
        int end = entry.hashes().get(entry.hashes().size() - 1).start();
        int start = end;
        while (" \t\n\\".indexOf(text.charAt(start - 1)) >= 0) {
            start--;
        }
        return text.substring(start, end);
    }

    private String hashes(String name, PythonVersion version, String separator) {
        List<String> found = hashes.apply(name, version);
        if (found.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.NETWORK,
                    "The index lists no files of " + name + " " + version + " to take hashes from",
                    "Check pip's index settings.");
        }
        return found.stream().map("--hash=sha256:"::concat).collect(Collectors.joining(separator));
    }
}
