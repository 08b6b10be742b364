package dev.versionx.update;

import dev.versionx.config.Config;
import dev.versionx.config.Limit;
import dev.versionx.config.RangeStrategy;
import dev.versionx.config.Target;
import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Version;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
import dev.versionx.workspace.Workspace;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which requirements a request is about, and the rules that it and the settings give each of them. */
final class UpdateSelection {
    private final Workspace workspace;
    private final UpdateRequest request;
    private final Map<String, Config.Update> settings = new HashMap<>();
    private final List<Entry> entries;
    private final List<String> transitiveNames = new ArrayList<>();

    enum Role {
        SELECTED,
        /** Moves only as far as a selected package needs it to. */
        COMPANION,
        EXCLUDED,
        /** Never looked up. */
        IGNORED
    }

    /** {@code requested} is whether the request's names cover it, whatever else then keeps it from moving. */
    record Entry(
            Slot slot, Config.Update settings, @Nullable String group, boolean requested, Role role) {}

    UpdateSelection(Workspace workspace, UpdateRequest request) {
        this.workspace = workspace;
        this.request = request;
        settingsFor(".");
        workspace.allProjects().forEach(open -> settingsFor(open.project().directory()));
        List<Slot> slots = Slot.of(workspace);
        Set<String> groups = new HashSet<>();
        for (String name : request.names()) {
            List<Slot> named =
                    slots.stream().filter(slot -> isNamed(slot, name)).toList();
            if (named.isEmpty()) {
                requireLocked(name, slots);
                transitiveNames.add(name);
            }
            named.stream().map(this::group).filter(Objects::nonNull).forEach(groups::add);
        }
        this.entries = slots.stream().map(slot -> entry(slot, groups)).toList();
    }

    List<Entry> entries() {
        return entries;
    }

    /** The request's names that only a lockfile has. */
    List<String> transitiveNames() {
        return transitiveNames;
    }

    Config.Update settingsFor(String directory) {
        return settings.computeIfAbsent(
                directory, unused -> workspace.config(directory).updates());
    }

    private Config.Update settingsFor(Slot slot) {
        return settingsFor(Snapshot.parent(slot.site().manifest()));
    }

    boolean keepsGoing(Config.Update update) {
        return Boolean.TRUE.equals(request.keepGoing() != null ? request.keepGoing() : update.keepGoing());
    }

    private @Nullable String group(Slot slot) {
        return settingsFor(slot).groups().entrySet().stream()
                .filter(entry -> entry.getValue().stream().anyMatch(slot::matches))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null);
    }

    private boolean isNamed(Slot slot, String name) {
        return slot.matches(name) || name.equals(group(slot));
    }

    /** A name selects its packages and the rest of their groups. A group's name selects the group. */
    private Entry entry(Slot slot, Set<String> groups) {
        String group = group(slot);
        boolean requested = request.names().isEmpty()
                || groups.contains(group)
                || request.names().stream().anyMatch(slot::matches);
        Role role;
        if (settingsFor(slot).ignore().stream().anyMatch(slot::matches)) {
            role = Role.IGNORED;
        } else if (request.exclude().stream().anyMatch(name -> isNamed(slot, name))) {
            role = Role.EXCLUDED;
        } else {
            role = requested ? Role.SELECTED : Role.COMPANION;
        }
        return new Entry(slot, settingsFor(slot), group, requested, role);
    }

    private void requireLocked(String name, List<Slot> slots) {
        if (TransitiveUpdates.isLocked(workspace, name)) {
            return;
        }
        List<String> known = slots.stream()
                .flatMap(slot -> slot.packages().stream())
                .distinct()
                .toList();
        throw new VersionxException(
                ErrorCode.NOT_FOUND,
                "No manifest here has a registry dependency named " + Untrusted.quote(Wish.nameIn(name)),
                Wish.nameIn(name).matches(".+[@<>=].*")
                        ? "Give a name alone or with a version, and no range: react, react@18 or react@18.2.0."
                        : Words.didYouMean(Wish.nameIn(name), known)
                                .orElse("No lockfile has it either. To add it, run: versionx add "
                                        + Untrusted.word(Wish.nameIn(name))));
    }

    /** An exclusion that matches nothing may be a typing error, which would let the package move. */
    List<String> notes() {
        return request.exclude().stream()
                .filter(name -> entries.stream().noneMatch(entry -> isNamed(entry.slot(), name))
                        && !TransitiveUpdates.isLocked(workspace, name))
                .map(name -> "--exclude " + Untrusted.quote(name) + " matches no dependency here.")
                .toList();
    }

    Rules rules(Entry entry, @Nullable Instant cutOff) {
        Slot slot = entry.slot();
        List<Limit> limits = entry.settings().limits().entrySet().stream()
                .filter(limit -> slot.matches(limit.getKey()))
                .map(Map.Entry::getValue)
                .toList();
        Wish wish = request.names().stream()
                .filter(slot::matches)
                .flatMap(word -> Wish.in(word).stream())
                .findFirst()
                .orElse(null);
        return new Rules(
                target(entry, wish != null),
                limits.stream()
                        .map(Limit::target)
                        .min(Comparator.naturalOrder())
                        .orElse(Target.LATEST),
                limits.stream()
                        .flatMap(limit -> limit.below().stream())
                        .map(digits -> bound(slot, digits))
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                cutOff,
                wish,
                Stream.of(request.range(), entry.settings().range())
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(RangeStrategy.BUMP),
                request.lockfileOnly(),
                frozen(slot).orElse(null));
    }

    /** How far it may go for another package's sake. A request that lets a major in lets its companions' majors in too. */
    Target companionTarget(Entry entry) {
        Target target = target(
                entry, request.names().stream().anyMatch(word -> Wish.in(word).isPresent()));
        return target == Target.NEXT_MAJOR && entry.role() == Role.COMPANION ? Target.LATEST : target;
    }

    private Target target(Entry entry, boolean versionNamed) {
        if (request.to() != null) {
            return request.to();
        }
        return versionNamed || request.lockfileOnly()
                ? Target.LATEST
                : Objects.requireNonNullElse(entry.settings().to(), Target.COMPATIBLE);
    }

    private Optional<Choice.Hold> frozen(Slot slot) {
        return slot.uses().stream()
                .flatMap(use -> use.open().project().patchOn(use.dependency()).stream())
                .findFirst()
                .map(patch -> new Choice.Hold(
                        null, Reason.PATCHED, Untrusted.line(patch, 300) + " patches the version in use"))
                .or(() -> slot.dependencies().stream()
                        .map(Dependency::frozen)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .map(why -> new Choice.Hold(null, Reason.RANGE, why)))
                .or(() -> Optional.of(new Choice.Hold(
                                null, Reason.RANGE, "no lockfile records it, and --lockfile-only edits no manifest"))
                        .filter(unused -> request.lockfileOnly() && !slot.isLocked()));
    }

    static Version bound(Slot slot, String digits) {
        return slot.ecosystem()
                .bound(digits)
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "The limit <" + digits + " for " + slot.site().name() + " is no "
                                + slot.ecosystem().id() + " version",
                        "Fix [update.limits] in versionx.toml."));
    }
}
