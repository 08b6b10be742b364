package dev.versionx.update;

import dev.versionx.config.Config;
import dev.versionx.config.Limit;
import dev.versionx.config.RangeStrategy;
import dev.versionx.config.Target;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.registry.Dependency;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.version.Version;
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
            SharedRequirement slot,
            Config.Update settings,
            @Nullable String group,
            boolean requested,
            Role role) {}

    UpdateSelection(Workspace workspace, UpdateRequest request) {
        this.workspace = workspace;
        this.request = request;
        settingsFor(".");
        workspace.allProjects().forEach(open -> settingsFor(open.project().directory()));
        List<SharedRequirement> requirements = SharedRequirement.of(workspace);
        Set<String> groups = new HashSet<>();
        for (String name : request.names()) {
            List<SharedRequirement> named = requirements.stream()
                    .filter(requirement -> isNamed(requirement, name))
                    .toList();
            if (named.isEmpty()) {
                requireLocked(name, requirements);
                transitiveNames.add(name);
            }
            named.stream().map(this::group).filter(Objects::nonNull).forEach(groups::add);
        }
        this.entries = requirements.stream()
                .map(requirement -> entry(requirement, groups))
                .toList();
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

    private Config.Update settingsFor(SharedRequirement requirement) {
        return settingsFor(FileSnapshot.parent(requirement.site().manifest()));
    }

    boolean keepsGoing(Config.Update update) {
        return Boolean.TRUE.equals(request.keepGoing() != null ? request.keepGoing() : update.keepGoing());
    }

    private @Nullable String group(SharedRequirement requirement) {
        return settingsFor(requirement).groups().entrySet().stream()
                .filter(entry -> entry.getValue().stream().anyMatch(requirement::matches))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null);
    }

    private boolean isNamed(SharedRequirement requirement, String name) {
        return requirement.matches(name) || name.equals(group(requirement));
    }

    /** A name selects its packages and the rest of their groups. A group's name selects the group. */
    private Entry entry(SharedRequirement requirement, Set<String> groups) {
        String group = group(requirement);
        boolean requested = request.names().isEmpty()
                || groups.contains(group)
                || request.names().stream().anyMatch(requirement::matches);
        Role role;
        if (settingsFor(requirement).ignore().stream().anyMatch(requirement::matches)) {
            role = Role.IGNORED;
        } else if (request.exclude().stream().anyMatch(name -> isNamed(requirement, name))) {
            role = Role.EXCLUDED;
        } else {
            role = requested ? Role.SELECTED : Role.COMPANION;
        }
        return new Entry(requirement, settingsFor(requirement), group, requested, role);
    }

    private void requireLocked(String name, List<SharedRequirement> requirements) {
        if (TransitiveUpdates.isLocked(workspace, name)) {
            return;
        }
        List<String> known = requirements.stream()
                .flatMap(requirement -> requirement.packages().stream())
                .distinct()
                .toList();
        throw new VersionxException(
                ErrorCode.NOT_FOUND,
                "No manifest here has a registry dependency named " + UntrustedText.quote(VersionSelector.nameIn(name)),
                VersionSelector.nameIn(name).matches(".+[@<>=].*")
                        ? "Give a name alone or with a version, and no range: react, react@18 or react@18.2.0."
                        : Wording.didYouMean(VersionSelector.nameIn(name), known)
                                .orElse("No lockfile has it either. To add it, run: versionx add "
                                        + UntrustedText.word(VersionSelector.nameIn(name))));
    }

    /** An exclusion that matches nothing may be a typing error, which would let the package move. */
    List<String> notes() {
        return request.exclude().stream()
                .filter(name -> entries.stream().noneMatch(entry -> isNamed(entry.slot(), name))
                        && !TransitiveUpdates.isLocked(workspace, name))
                .map(name -> "--exclude " + UntrustedText.quote(name) + " matches no dependency here.")
                .toList();
    }

    VersionRules rules(Entry entry, @Nullable Instant cutOff) {
        SharedRequirement requirement = entry.slot();
        List<Limit> limits = entry.settings().limits().entrySet().stream()
                .filter(limit -> requirement.matches(limit.getKey()))
                .map(Map.Entry::getValue)
                .toList();
        VersionSelector selector = request.names().stream()
                .filter(requirement::matches)
                .flatMap(word -> VersionSelector.in(word).stream())
                .findFirst()
                .orElse(null);
        return new VersionRules(
                target(entry, selector != null),
                limits.stream()
                        .map(Limit::target)
                        .min(Comparator.naturalOrder())
                        .orElse(Target.LATEST),
                limits.stream()
                        .flatMap(limit -> limit.below().stream())
                        .map(digits -> bound(requirement, digits))
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                cutOff,
                selector,
                Stream.of(request.range(), entry.settings().range())
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(RangeStrategy.BUMP),
                request.lockfileOnly(),
                frozen(requirement).orElse(null));
    }

    /** How far it may go for another package's sake. A request that lets a major in lets its companions' majors in too. */
    Target companionTarget(Entry entry) {
        Target target = target(
                entry,
                request.names().stream()
                        .anyMatch(word -> VersionSelector.in(word).isPresent()));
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

    private Optional<VersionChoice.Hold> frozen(SharedRequirement requirement) {
        return requirement.uses().stream()
                .flatMap(use -> use.open().project().patchOn(use.dependency()).stream())
                .findFirst()
                .map(patch -> new VersionChoice.Hold(
                        null, Reason.PATCHED, UntrustedText.line(patch, 300) + " patches the version in use"))
                .or(() -> requirement.dependencies().stream()
                        .map(Dependency::frozen)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .map(why -> new VersionChoice.Hold(null, Reason.RANGE, why)))
                .or(() -> Optional.of(new VersionChoice.Hold(
                                null, Reason.RANGE, "no lockfile records it, and --lockfile-only edits no manifest"))
                        .filter(unused -> request.lockfileOnly() && !requirement.isLocked()));
    }

    static Version bound(SharedRequirement requirement, String digits) {
        return requirement
                .ecosystem()
                .bound(digits)
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "The limit <" + digits + " for " + requirement.site().name() + " is no "
                                + requirement.ecosystem().id() + " version",
                        "Fix [update.limits] in versionx.toml."));
    }
}
