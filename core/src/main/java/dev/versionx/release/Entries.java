package dev.versionx.release;

import dev.versionx.ecosystem.SemVer;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.release.decide.Verdict;
import dev.versionx.release.decide.Versions;
import dev.versionx.release.history.Readiness;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Spells a verdict out: each package's version in its ecosystem's way, and what its changelog will say. */
final class Entries {
    private final Inventory inventory;
    private final Standings standings;
    private final Tagging tagging;
    private final Grounds grounds;
    private final List<String> common = new ArrayList<>();
    private final Map<Unit, List<String>> prose = new HashMap<>();

    Entries(Inventory inventory, Standings standings, Tagging tagging, Grounds grounds, List<String> notes) {
        this.inventory = inventory;
        this.standings = standings;
        this.tagging = tagging;
        this.grounds = grounds;
        for (String note : notes) {
            if (note.matches("(?s)[^\\s=]+=.*")) {
                String[] parts = note.split("=", 2);
                prose.computeIfAbsent(
                                inventory.require(parts[0], ErrorCode.INVALID_ARGUMENT, "In the notes, "),
                                unused -> new ArrayList<>())
                        .add(parts[1]);
            } else if (!note.isBlank()) {
                common.add(note);
            }
        }
    }

    List<Released> of(Verdict verdict, boolean byChangesets) {
        prose.keySet().stream()
                .filter(unit -> !verdict.releases().containsKey(unit.id()))
                .findFirst()
                .ifPresent(unit -> {
                    throw new VersionxException(
                            ErrorCode.INVALID_ARGUMENT,
                            "There are notes for " + unit.id() + ", which this plan does not release",
                            "Leave them out, or add --bump " + unit.id() + "=patch.");
                });
        List<Released> releases = new ArrayList<>();
        verdict.releases().forEach((id, decision) -> {
            Unit unit = inventory.get(id);
            String to = unit.spell(decision.version());
            requireNew(unit, decision.version(), to);
            List<Changelog.Item> items = new ArrayList<>(grounds.items(unit));
            String updated = decision.updated().stream()
                    .map(used -> "\n- " + used + "@"
                            + inventory
                                    .get(used)
                                    .spell(Objects.requireNonNull(
                                                    verdict.releases().get(used))
                                            .version()))
                    .collect(Collectors.joining());
            if (!updated.isEmpty()) {
                items.add(new Changelog.Item(
                        byChangesets ? "Patch Changes" : "Dependencies", "Updated dependencies" + updated));
            }
            List<String> text = Stream.concat(common.stream(), prose.getOrDefault(unit, List.of()).stream())
                    .toList();
            releases.add(new Released(unit, standings.text(unit), to, decision, Changelog.body(text, items)));
        });
        return releases;
    }

    private void requireNew(Unit unit, SemVer version, String text) {
        if (tagging.exists(tagging.name(unit, text))) {
            throw Readiness.tagExists(tagging.name(unit, text));
        }
        SemVer current = standings.of(unit).version();
        Optional<String> higher = tagging.of(unit).stream()
                .filter(tag -> !version.isAfter(tag.version()) && !Versions.isPlaceholder(tag.version()))
                .map(tag -> "the tag " + tag.ref().name())
                .findFirst()
                .or(() -> Optional.of(standings.text(unit))
                        .filter(unused -> current.isAfter(version) && !Versions.isPlaceholder(current)));
        if (higher.isPresent()) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    unit.id() + " would go to " + text + ", which does not come after " + higher.get(),
                    "Name a higher version, with --bump " + unit.id() + "=VERSION.");
        }
    }
}
