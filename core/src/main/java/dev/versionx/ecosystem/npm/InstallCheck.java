package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.host.Memo;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import dev.versionx.version.VersionConstraint;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds what an update newly breaks although the package manager locked it: peers, engines and patches. */
final class InstallCheck {
    private final ResolutionJob job;
    private final PackageManager.Locker locker;
    private final LockedTree after;
    private final Supplier<LockedTree> baseline;
    private final PeerRules rules;
    private final Memo<String, LockedTree> before = new Memo<>();

    /** {@code baseline} may run the package manager, and is asked only where something is wrong. */
    InstallCheck(ResolutionJob job, PackageManager.Locker locker, LockedTree after, Supplier<LockedTree> baseline) {
        this.job = job;
        this.locker = locker;
        this.after = after;
        this.baseline = baseline;
        this.rules = job.project().client().peerRules();
    }

    List<ResolutionConflict> conflicts() {
        noteMissingPeers();
        return Stream.of(brokenPeers(), refusedEngines(), lostPatches())
                .flatMap(List::stream)
                .toList();
    }

    private LockedTree before() {
        return before.get("tree", baseline);
    }

    private List<ResolutionConflict> brokenPeers() {
        NpmOverrides overrides = new NpmOverrides(job.project().client().overrides());
        return after.edges().stream()
                .filter(edge ->
                        edge.isPeer() && edge.to() != null && violated(edge).isPresent())
                .distinct()
                .filter(edge -> edge.kind() == LockEdge.Kind.PEER
                        || locker.enforcesOptionalPeers()
                        || after.isDirect(Objects.requireNonNull(edge.to())))
                .filter(edge -> !overrides.mentions(edge.name()) && !wasBroken(edge))
                .map(this::conflict)
                .toList();
    }

    /** The peer's constraint, if the copy that it gets is outside it. */
    private Optional<VersionConstraint> violated(LockEdge peer) {
        return Optional.ofNullable(peer.to())
                .filter(to -> to.name().equals(peer.name()))
                .flatMap(to -> SemVer.parseLoose(to.version()))
                .flatMap(version -> rules.constraint(peer.from(), peer.name(), Objects.requireNonNull(peer.range()))
                        .filter(constraint -> !constraint.allows().test(version)));
    }

    private boolean wasBroken(LockEdge peer) {
        return earlier(peer).anyMatch(old -> violated(old).isPresent());
    }

    /** The same package's demand for the same peer, before the update. */
    private Stream<LockEdge> earlier(LockEdge peer) {
        LockedTree old = before();
        if (old.edges().stream().anyMatch(LockEdge::isPeer)
                || job.project().lockfile().map(JsLockfile::recordsPeers).orElse(true)) {
            return old.edges().stream()
                    .filter(edge -> edge.isPeer()
                            && edge.name().equals(peer.name())
                            && edge.from().name().equals(peer.from().name()));
        }
        // Yarn 1 records no peers. The registry knows them, and a package got the project's own copy where there was
        // one.
        Set<LockedPackage> packages = old.packages();
        List<LockedPackage> copies = packages.stream()
                .filter(locked -> locked.name().equals(peer.name()))
                .toList();
        return packages.stream()
                .filter(asking -> asking.name().equals(peer.from().name()))
                .flatMap(asking -> rangeOf(asking, peer).stream()
                        .flatMap(range -> copies.stream()
                                .filter(copy -> copy.equals(peer.to())
                                        || old.isDirect(copy)
                                        || copies.stream().noneMatch(old::isDirect))
                                .map(copy -> new LockEdge(asking, peer.kind(), peer.name(), range, copy))));
    }

    private Optional<String> rangeOf(LockedPackage asking, LockEdge peer) {
        return asking.equals(peer.from())
                ? Optional.ofNullable(peer.range())
                : SemVer.parseLoose(asking.version())
                        .flatMap(version -> job.lookUp(job.context(), asking.name(), (any, name) -> false)
                                .map(packument -> packument.peers(version).get(peer.name())));
    }

    private ResolutionConflict conflict(LockEdge peer) {
        LockedPackage copy = Objects.requireNonNull(peer.to());
        VersionConstraint constraint = violated(peer).orElseThrow();
        Set<String> suspects = after.bringing(locked -> locked.equals(peer.from()) || locked.equals(copy));
        suspects.addAll(List.of(peer.from().name(), peer.name()));
        boolean direct = after.isDirect(copy);
        return new ResolutionConflict(
                named(peer.from()) + " needs " + peer.name() + " " + constraint.range()
                        + (direct ? "" : ", and would get " + copy.version()),
                suspects,
                direct ? constraint : null);
    }

    private String named(LockedPackage locked) {
        return NpmFailureParser.named(locked, after.bringing(locked::equals));
    }

    /** Yarn installs no peer by itself, and goes on without one. */
    private void noteMissingPeers() {
        Set<LockedPackage> old = job.project().tree().packages();
        Set<String> present = Stream.concat(
                        after.packages().stream().map(LockedPackage::name),
                        job.manifests().stream()
                                .flatMap(manifest -> Stream.concat(
                                        manifest.name().stream(),
                                        manifest.dependencies().stream().map(ManifestEntry::name))))
                .collect(Collectors.toSet());
        after.edges().stream()
                .filter(edge -> edge.kind() == LockEdge.Kind.PEER
                        && !present.contains(edge.name())
                        && !rules.mayBeMissing(edge.name()))
                .filter(edge -> after.isDirect(edge.from()) && !old.contains(edge.from()))
                .filter(edge -> old.stream()
                        .filter(asking -> asking.name().equals(edge.from().name()))
                        .anyMatch(asking -> rangeOf(asking, edge).isEmpty()))
                .forEach(edge -> job.note(UntrustedText.line(
                                named(edge.from()) + " newly needs the peer " + edge.name() + " " + edge.range(), 300)
                        + ", which nothing installs. Add it to the manifest."));
    }

    /** A project that this machine's Node could not install before is installed on another. */
    private List<ResolutionConflict> refusedEngines() {
        Optional<SemVer> node = job.project().enforcedNode(job.context(), job.access());
        Map<LockedPackage, NpmRange> refused =
                node.map(version -> refusedBy(after, version)).orElse(Map.of());
        if (refused.isEmpty()) {
            return List.of();
        } else if (!refusedBy(before(), node.orElseThrow()).isEmpty()
                || !Collections.disjoint(before().packages(), refused.keySet())) {
            job.note("The project did not install on this machine's node " + node.orElseThrow()
                    + " before the update, so the engines of transitive packages were not checked.");
            return List.of();
        }
        return refused.entrySet().stream()
                .map(entry -> new ResolutionConflict(
                        named(entry.getKey()) + " " + NodeEnginesCheck.refusal(entry.getValue(), node.orElseThrow()),
                        suspects(after, entry.getKey())))
                .toList();
    }

    private Map<LockedPackage, NpmRange> refusedBy(LockedTree tree, SemVer node) {
        Set<LockedPackage> required = tree.required(job.manifests().stream()
                .flatMap(manifest -> manifest.dependencies().stream())
                .filter(slot -> slot.section().equals("optionalDependencies"))
                .map(ManifestEntry::name)
                .collect(Collectors.toSet()));
        Map<LockedPackage, NpmRange> refused = new LinkedHashMap<>();
        tree.engines()
                .forEach((locked, text) -> NpmRange.parse(text)
                        .filter(range -> required.contains(locked) && !range.allowsAsPeer(node))
                        .ifPresent(range -> refused.put(locked, range)));
        return refused;
    }

    /** A patched package that is itself moved was asked for by name. */
    private List<ResolutionConflict> lostPatches() {
        Set<LockedPackage> kept = after.packages();
        LockedTree old = job.project().tree();
        return old.packages().stream()
                .filter(locked -> !kept.contains(locked))
                .filter(locked -> job.moves().stream()
                        .noneMatch(move -> move.dependency().packageName().equals(locked.name())))
                .sorted(Comparator.comparing(LockedPackage::name))
                .flatMap(locked -> job
                        .project()
                        .patches()
                        .on(locked)
                        .map(file -> new ResolutionConflict(
                                file + " patches " + locked.name() + " " + locked.version()
                                        + ", which would be replaced",
                                suspects(old, locked)))
                        .stream())
                .toList();
    }

    private static Set<String> suspects(LockedTree tree, LockedPackage locked) {
        Set<String> suspects = tree.bringing(locked::equals);
        suspects.add(locked.name());
        return suspects;
    }
}
