package dev.versionx.release;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.release.decide.ReleaseDecision;
import dev.versionx.release.decide.VersionIncrements;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns the decided bumps into each package's new version, in its ecosystem's form, and its changelog entry. */
final class ReleaseEntryBuilder {
    private final PackageInventory inventory;
    private final ReleaseBaselines baselines;
    private final TagNaming tagging;
    private final ReleaseTriggers triggers;
    private final List<String> common = new ArrayList<>();
    private final Map<ReleaseUnit, List<String>> prose = new HashMap<>();

    ReleaseEntryBuilder(
            PackageInventory inventory,
            ReleaseBaselines baselines,
            TagNaming tagging,
            ReleaseTriggers triggers,
            List<String> notes) {
        this.inventory = inventory;
        this.baselines = baselines;
        this.tagging = tagging;
        this.triggers = triggers;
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

    List<PackageReleaseEntry> of(ReleaseDecision verdict, boolean byChangesets) {
        prose.keySet().stream()
                .filter(unit -> !verdict.releases().containsKey(unit.id()))
                .findFirst()
                .ifPresent(unit -> {
                    throw new VersionxException(
                            ErrorCode.INVALID_ARGUMENT,
                            "There are notes for " + unit.id() + ", which this plan does not release",
                            "Leave them out, or add --bump " + unit.id() + "=patch.");
                });
        List<PackageReleaseEntry> releases = new ArrayList<>();
        verdict.releases().forEach((id, decision) -> {
            ReleaseUnit unit = inventory.get(id);
            String to = unit.spell(decision.version());
            requireNew(unit, decision.version(), to);
            List<Changelog.Item> items = new ArrayList<>(triggers.items(unit));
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
            releases.add(
                    new PackageReleaseEntry(unit, baselines.text(unit), to, decision, Changelog.body(text, items)));
        });
        return releases;
    }

    private void requireNew(ReleaseUnit unit, SemVer version, String text) {
        if (tagging.exists(tagging.name(unit, text))) {
            throw RepositoryChecks.tagExists(tagging.name(unit, text));
        }
        SemVer current = baselines.of(unit).version();
        Optional<String> higher = tagging.of(unit).stream()
                .filter(tag -> !version.isAfter(tag.version()) && !VersionIncrements.isPlaceholder(tag.version()))
                .map(tag -> "the tag " + tag.ref().name())
                .findFirst()
                .or(() -> Optional.of(baselines.text(unit))
                        .filter(unused -> current.isAfter(version) && !VersionIncrements.isPlaceholder(current)));
        if (higher.isPresent()) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    unit.id() + " would go to " + text + ", which does not come after " + higher.get(),
                    "Name a higher version, with --bump " + unit.id() + "=VERSION.");
        }
    }
}
