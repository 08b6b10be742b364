package dev.versionx.update;

import dev.versionx.host.Memo;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Finds the packages that have one source repository and one version, and that must go on having one version. */
final class LockstepGroups {
    /** A package that lacks its partner's release for longer than this may simply have its own version numbers. */
    private static final Duration LAG = Duration.ofDays(30);

    /** This many releases in common, and none apart, is no coincidence. */
    private static final int LONG_HISTORY = 5;

    private final Map<String, List<UpdateCandidate>> byVersion = new HashMap<>();
    private final Memo<UpdateCandidate, Optional<String>> repositories = new Memo<>();

    LockstepGroups(List<UpdateCandidate> candidates) {
        candidates.forEach(candidate -> byVersion
                .computeIfAbsent(key(candidate), unused -> new ArrayList<>())
                .add(candidate));
    }

    private static String key(UpdateCandidate candidate) {
        return candidate.slot().uses().get(0).open().key() + " " + candidate.version(0);
    }

    /** Those that may be its partners, before any registry is asked. */
    List<UpdateCandidate> atSameVersion(UpdateCandidate candidate) {
        return byVersion.getOrDefault(key(candidate), List.of()).stream()
                .filter(other -> !other.slot()
                                .first()
                                .packageName()
                                .equals(candidate.slot().first().packageName())
                        && (binds(candidate, other) || binds(other, candidate)))
                .toList();
    }

    /** A catalog's entry has a use in each package that refers to it, and one pair that is installed together is enough. */
    private static boolean binds(UpdateCandidate one, UpdateCandidate other) {
        return one.slot().uses().stream()
                .anyMatch(use -> other.slot().uses().stream()
                        .anyMatch(partner -> use.open().project().binds(use.dependency(), partner.dependency())));
    }

    Optional<String> repository(UpdateCandidate candidate) {
        return repositories.get(
                candidate,
                () -> candidate
                        .ask(0, candidate.version(0), ReleaseListing::repository)
                        .flatMap(found -> found));
    }

    /** That its partners come at least as far. Where each demands that of the other, they end equal. */
    List<PeerDemand> demands(UpdateCandidate leader, int position) {
        Version version = leader.version(position);
        Predicate<Version> keepsUp = other -> leader.goesDown() ? !other.isAfter(version) : !version.isAfter(other);
        return atSameVersion(leader).stream()
                .filter(other -> repository(leader).isPresent()
                        && repository(leader).equals(repository(other))
                        && follows(other, leader, version))
                .map(other -> new PeerDemand(
                        leader,
                        leader.slot().name(),
                        version,
                        other,
                        new VersionConstraint(other.slot().name(), version.toString(), keepsUp),
                        true))
                .toList();
    }

    /** Whether it has the leader's version too, or has only not had it published yet. */
    private static boolean follows(UpdateCandidate follower, UpdateCandidate leader, Version version) {
        List<Version> own = releases(follower);
        if (own.contains(version)) {
            return true;
        } else if (own.isEmpty() || !version.isAfter(own.get(own.size() - 1))) {
            return false;
        }
        Version newest = own.get(own.size() - 1);
        List<Version> shared =
                releases(leader).stream().filter(each -> !each.isAfter(newest)).toList();
        return shared.equals(own)
                && areWithin(Duration.ofDays(1), published(follower, newest), published(leader, newest))
                && (own.size() >= LONG_HISTORY
                        || areWithin(LAG, published(follower, newest), published(leader, version)));
    }

    private static List<Version> releases(UpdateCandidate candidate) {
        return candidate.chooser().stream()
                .flatMap(chooser -> chooser.listed().stream())
                .filter(version ->
                        !version.isPrerelease() || candidate.version(0).isPrerelease())
                .toList();
    }

    private static Optional<Instant> published(UpdateCandidate candidate, Version version) {
        return candidate.ask(0, version, ReleaseListing::release).map(PackageRelease::published);
    }

    private static boolean areWithin(Duration span, Optional<Instant> one, Optional<Instant> other) {
        return one.isPresent()
                && other.isPresent()
                && Duration.between(one.get(), other.get()).abs().compareTo(span) <= 0;
    }
}
