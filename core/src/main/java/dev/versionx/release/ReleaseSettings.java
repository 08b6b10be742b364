package dev.versionx.release;

import dev.versionx.config.Config;
import dev.versionx.config.ReleaseConfig;
import dev.versionx.ecosystem.InternalDependency;
import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.release.changeset.ChangesetConfig;
import dev.versionx.release.decide.PackageNode;
import dev.versionx.release.decide.PropagationRules;
import dev.versionx.release.decide.VersionIncrements;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code [release]} table layered over {@code .changeset/config.json}, with package names resolved. */
final class ReleaseSettings {
    private static final String OURS = Config.FILE + ", release.";

    private final PackageInventory inventory;
    private final ReleaseConfig config;
    private final ChangesetConfig changesets;
    private final Map<ReleaseUnit, ReleaseConfig.ForPackage> own = new HashMap<>();
    private final Set<ReleaseUnit> ignored = new HashSet<>();
    private final List<List<String>> shared;

    ReleaseSettings(PackageInventory inventory, ReleaseConfig config, ChangesetConfig changesets) {
        this.inventory = inventory;
        this.config = config;
        this.changesets = changesets;
        config.packages()
                .forEach((name, table) ->
                        own.put(inventory.require(name, ErrorCode.CONFIG_INVALID, OURS + "packages: "), table));
        ignored.addAll(inventory.matching(config.ignore(), ErrorCode.CONFIG_INVALID, OURS + "ignore: "));
        ignored.addAll(
                inventory.matching(changesets.ignore(), ErrorCode.CONFIG_INVALID, ChangesetConfig.FILE + ", ignore: "));
        Map<VersionSpan, List<String>> definitions = new LinkedHashMap<>();
        inventory
                .packages()
                .forEach(unit -> Optional.ofNullable(unit.source().version())
                        .ifPresent(spot -> definitions
                                .computeIfAbsent(spot, unused -> new ArrayList<>())
                                .add(unit.id())));
        shared = definitions.values().stream().filter(group -> group.size() > 1).toList();
    }

    ReleaseConfig config() {
        return config;
    }

    ChangesetConfig changesets() {
        return changesets;
    }

    boolean isSkipped(ReleaseUnit unit) {
        return unit.isHolder() || ignored.contains(unit) || reach(unit) == ReleaseConfig.Reach.SKIP;
    }

    boolean isTagged(ReleaseUnit unit) {
        return !isSkipped(unit) && reach(unit) == ReleaseConfig.Reach.TAG;
    }

    private ReleaseConfig.Reach reach(ReleaseUnit unit) {
        return unit.source().role() == ReleasablePackage.Role.PRIVATE
                ? Objects.requireNonNullElseGet(config.privatePackages(), changesets::privatePackages)
                : ReleaseConfig.Reach.TAG;
    }

    boolean writesChangelogs() {
        return Objects.requireNonNullElseGet(config.changelog(), changesets::writesChangelogs);
    }

    /** Whether one definition gives every package its version, as in most Maven builds. */
    boolean hasOneVersion() {
        return shared.size() == 1
                && shared.get(0).size() == inventory.packages().size();
    }

    ReleaseConfig.ForPackage of(ReleaseUnit unit) {
        return own.getOrDefault(unit, new ReleaseConfig.ForPackage(List.of(), List.of(), null));
    }

    PropagationRules spread(@Nullable String pre) {
        List<List<String>> fixed = groups("fixed", config.fixed());
        List<List<String>> linked = groups("linked", config.linked());
        Set<String> seen = new HashSet<>();
        Stream.concat(fixed.stream(), linked.stream())
                .flatMap(List::stream)
                .filter(id -> !seen.add(id))
                .findFirst()
                .ifPresent(id -> {
                    throw new VersionxException(
                            ErrorCode.CONFIG_INVALID,
                            UntrustedText.quote(id) + " is in two fixed or linked groups",
                            "Keep it in one, in " + Config.FILE + " or " + ChangesetConfig.FILE + ".");
                });
        return new PropagationRules(
                shared,
                fixed,
                linked,
                changesets.rangesFrom(),
                changesets.raisesPeers(),
                changesets.alwaysReleasesUsers(),
                pre);
    }

    private List<List<String>> groups(String key, List<List<String>> ours) {
        String place = (ours.isEmpty() ? ChangesetConfig.FILE + ", " : OURS) + key + ": ";
        return (ours.isEmpty() ? changesets.groups(key) : ours)
                .stream()
                        .map(patterns -> inventory.matching(patterns, ErrorCode.CONFIG_INVALID, place).stream()
                                .map(ReleaseUnit::id)
                                .toList())
                        .toList();
    }

    /** The packages with their edges: those that manifests give, and those that the config declares. */
    List<PackageNode> graph(Function<ReleaseUnit, SemVer> versions) {
        return inventory.all().stream()
                .map(unit -> new PackageNode(
                        unit.id(),
                        unit.isHolder() ? VersionIncrements.ZERO : versions.apply(unit),
                        unit.isHolder()
                                ? PackageNode.Stance.HOLDER
                                : isSkipped(unit) ? PackageNode.Stance.IGNORED : PackageNode.Stance.RELEASABLE,
                        edges(unit)))
                .toList();
    }

    private List<PackageNode.Edge> edges(ReleaseUnit unit) {
        Stream<InternalDependency> declared = of(unit).dependsOn().stream()
                .map(name -> inventory.require(
                        name, ErrorCode.CONFIG_INVALID, OURS + "packages." + unit.id() + ".depends_on: "))
                .map(used -> new InternalDependency(
                        used.source().manifest(),
                        InternalDependency.Use.RUNTIME,
                        null,
                        InternalDependency.SAME_VERSION));
        return Stream.concat(unit.source().links().stream(), declared)
                .filter(link -> link.rule().isExplicit() || !changesets.workspaceProtocolOnly())
                .flatMap(
                        link -> inventory.at(link.target()).map(used -> new PackageNode.Edge(used.id(), link)).stream())
                .toList();
    }
}
