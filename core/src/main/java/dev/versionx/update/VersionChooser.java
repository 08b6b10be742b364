package dev.versionx.update;

import dev.versionx.config.RangeStrategy;
import dev.versionx.config.Target;
import dev.versionx.plan.Bump;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Requirement;
import dev.versionx.version.Version;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Picks a version for one requirement, without regard to any other. It depends on nothing but its arguments. */
final class VersionChooser {
    private final Requirement requirement;
    private final Version current;
    private final List<Offer> offers;
    private final VersionRules rules;
    private final Map<String, Set<String>> spellings = new LinkedHashMap<>();
    private final List<Version> listed;
    private final @Nullable Version nextMajor;

    /** What the registry has for one of the dependencies that share the requirement. A version must suit them all. */
    record Offer(String packageName, ReleaseListing listing) {}

    VersionChooser(Requirement requirement, Version current, List<Offer> offers, VersionRules rules) {
        this.requirement = requirement;
        this.current = current;
        this.offers = offers;
        this.rules = rules;
        Map<String, Version> all = new LinkedHashMap<>();
        for (Offer offer : offers) {
            spellings.computeIfAbsent(offer.packageName(), unused -> {
                List<Version> versions = offer.listing().versions();
                versions.forEach(version -> all.putIfAbsent(version.toString(), version));
                return versions.stream().map(Version::toString).collect(Collectors.toSet());
            });
        }
        this.listed = all.values().stream().sorted().toList();
        this.nextMajor = rules.target() != Target.NEXT_MAJOR ? null : firstOfNextMajor();
    }

    VersionChooser withTarget(Target target) {
        return target == rules.target()
                ? this
                : new VersionChooser(requirement, current, offers, rules.withTarget(target));
    }

    VersionRules rules() {
        return rules;
    }

    List<Offer> offers() {
        return offers;
    }

    /** Every version that the registry has, oldest first. */
    List<Version> listed() {
        return listed;
    }

    /** The newest version that will do, among those that are newer than the one in use, or else among the older ones. */
    VersionChoice choose(boolean older) {
        Map<Reason, VersionChoice.Hold> holds = new LinkedHashMap<>();
        Version latest = null;
        for (Version version : side(older).sorted(Comparator.reverseOrder()).toList()) {
            Optional<VersionChoice.Hold> lacking = lacking(version);
            Optional<VersionChoice.Hold> beyond = beyondLimits(version);
            if (lacking.isPresent()) {
                if (beyond.isEmpty()) {
                    holds.putIfAbsent(Reason.GROUP, lacking.get());
                }
                continue;
            } else if (beyond.isPresent()
                    && (older || holds.containsKey(beyond.get().reason()))) {
                continue;
            }
            Optional<VersionChoice.Hold> withdrawn = withdrawn(version);
            if (withdrawn.isPresent() && beyond.isPresent()) {
                continue;
            } else if (latest == null && withdrawn.isEmpty() && !older) {
                latest = version;
            }
            Optional<VersionChoice.Hold> hold = beyond.or(() -> withdrawn).or(() -> unfit(version));
            if (hold.isEmpty()) {
                return new VersionChoice(
                        taken(version), latest == null ? current : latest, List.copyOf(holds.values()));
            }
            holds.putIfAbsent(hold.get().reason(), hold.get());
        }
        return new VersionChoice(
                catchUp().orElse(null), latest == null ? current : latest, List.copyOf(holds.values()));
    }

    /** The versions that the limits allow, nearest first. Whether one can be taken is for {@link #take} to say. */
    List<Version> reachable(boolean older) {
        return side(older)
                .filter(version ->
                        lacking(version).isEmpty() && beyondLimits(version).isEmpty())
                .sorted(older ? Comparator.<Version>reverseOrder() : Comparator.<Version>naturalOrder())
                .toList();
    }

    /** May ask the registry. */
    Optional<VersionChoice.Taken> take(Version version) {
        return withdrawn(version).or(() -> unfit(version)).isPresent() ? Optional.empty() : Optional.of(taken(version));
    }

    private VersionChoice.Taken taken(Version version) {
        List<PackageRelease> releases = releases(version);
        PackageRelease release = releases.stream()
                .filter(undated -> undated.published() == null)
                .findFirst()
                .orElse(releases.get(0));
        return new VersionChoice.Taken(current, release, text(release).orElseThrow());
    }

    private List<PackageRelease> releases(Version version) {
        return offers.stream().map(offer -> offer.listing().release(version)).toList();
    }

    /**
     * A prerelease counts where it is named, where the package has nothing else, and otherwise only from another
     * prerelease and within what the requirement already allows.
     */
    private Stream<Version> side(boolean older) {
        boolean onlyPrereleases = listed.stream().allMatch(Version::isPrerelease);
        return listed.stream()
                .filter(version -> older ? current.isAfter(version) : version.isAfter(current))
                .filter(version -> !version.isPrerelease()
                        || (rules.wish() != null && rules.wish().names(version))
                        || (current.isPrerelease()
                                && (onlyPrereleases
                                        || (requirement.allows(version) && current.bumpTo(version) == Bump.PATCH))));
    }

    /** A line whose every release is withdrawn is passed over. */
    private @Nullable Version firstOfNextMajor() {
        return side(false)
                .filter(version -> current.bumpTo(version) == Bump.MAJOR
                        && lacking(version).isEmpty()
                        && withdrawn(version).isEmpty())
                .findFirst()
                .orElse(null);
    }

    /** Two spellings of a version can be equal in order, and still be different addresses. */
    private Optional<VersionChoice.Hold> lacking(Version version) {
        return spellings.entrySet().stream()
                .filter(entry -> !entry.getValue().contains(version.toString()))
                .findFirst()
                .flatMap(entry -> hold(
                        version,
                        Reason.GROUP,
                        UntrustedText.line(entry.getKey(), 214) + " takes its version from the same place, and has no "
                                + version));
    }

    private Optional<VersionChoice.Hold> withdrawn(Version version) {
        return releases(version).stream()
                .flatMap(release -> withdrawn(release).stream())
                .findFirst();
    }

    static Optional<VersionChoice.Hold> withdrawn(PackageRelease release) {
        return Optional.ofNullable(release.withdrawn())
                .flatMap(reason -> hold(
                        release.version(),
                        Reason.DEPRECATED,
                        "withdrawn by its publisher: " + UntrustedText.quote(reason)));
    }

    private Optional<VersionChoice.Hold> beyondLimits(Version version) {
        Bump bump = version.isAfter(current) ? current.bumpTo(version) : Bump.PATCH;
        Reason distance = bump == Bump.MAJOR ? Reason.MAJOR : Reason.MINOR;
        Optional<String> renamed = offers.get(0).listing().renamed(version);
        if (rules.frozen() != null) {
            return hold(version, rules.frozen().reason(), rules.frozen().detail());
        } else if (renamed.isPresent()) {
            return hold(version, Reason.MAJOR, renamed.get());
        } else if (rules.wish() != null && !rules.wish().admits(version)) {
            return hold(
                    version, Reason.RANGE, "the request names " + rules.wish().version());
        } else if (rules.below() != null && !rules.below().isAfter(version)) {
            return hold(version, Reason.RANGE, "its limit in versionx.toml is below " + rules.below());
        } else if (!rules.limit().permits(bump)) {
            return hold(version, distance, "its limit in versionx.toml is " + Wording.id(rules.limit()));
        } else if (rules.withinRange() && !stands(version)) {
            return hold(version, Reason.RANGE, "outside its requirement, which --lockfile-only leaves as it is");
        } else if (!rules.target().permits(bump)) {
            return hold(
                    version,
                    distance,
                    "a " + Wording.id(bump) + " update, which needs --to "
                            + (bump == Bump.MAJOR ? "latest" : "compatible"));
        } else if (nextMajor != null && version.isAfter(nextMajor) && nextMajor.bumpTo(version) == Bump.MAJOR) {
            return hold(version, Reason.MAJOR, "beyond the next major, which needs --to latest");
        }
        return Optional.empty();
    }

    private Optional<VersionChoice.Hold> unfit(Version version) {
        return releases(version).stream()
                .flatMap(release -> unfit(release).stream())
                .findFirst();
    }

    private Optional<VersionChoice.Hold> unfit(PackageRelease release) {
        if (text(release).isEmpty()) {
            return hold(
                    release.version(),
                    Reason.RANGE,
                    "the requirement " + UntrustedText.quote(requirement.text()) + " cannot be "
                            + (current.isAfter(release.version()) ? "lowered" : "raised") + " to it; edit it by hand");
        }
        return unsuited(release, rules.cutOff());
    }

    /** Whether it needs a newer runtime than the project promises, or is too young. */
    static Optional<VersionChoice.Hold> unsuited(PackageRelease release, @Nullable Instant cutOff) {
        if (release.unsuitable() != null) {
            return hold(release.version(), Reason.ENGINES, UntrustedText.line(release.unsuitable(), 200));
        } else if (cutOff != null
                && release.published() != null
                && release.published().isAfter(cutOff)) {
            return hold(
                    release.version(),
                    Reason.MIN_AGE,
                    "published " + release.published().truncatedTo(ChronoUnit.SECONDS)
                            + ", which is within the minimum age");
        }
        return Optional.empty();
    }

    /** Whether this version can be in use with the requirement's text as it is. */
    private boolean stands(Version version) {
        return requirement.namesVersionInUse() ? version.compareTo(current) == 0 : requirement.allows(version);
    }

    /** The requirement's text once this release is taken. */
    private Optional<String> text(PackageRelease release) {
        boolean older = current.isAfter(release.version());
        Optional<String> kept = Optional.of(requirement.text()).filter(unused -> stands(release.version()));
        if (rules.withinRange()) {
            return kept;
        }
        Optional<String> moved = older ? requirement.loweredTo(release) : requirement.raisedTo(release);
        return switch (rules.range()) {
            case BUMP -> moved;
            case KEEP -> kept.or(() -> moved);
            case WIDEN -> kept.or(() -> older ? moved : requirement.widenedTo(release));
            case PIN -> moved.flatMap(unused -> requirement.pinnedTo(release));
        };
    }

    /** Where the version stays, its text may still change: the floor follows the lockfile, the range becomes a pin, or the digest follows a tag that has moved. */
    private Optional<VersionChoice.Taken> catchUp() {
        boolean pins = rules.range() == RangeStrategy.PIN
                && spellings.values().stream().allMatch(versions -> versions.contains(current.toString()));
        if (rules.frozen() != null) {
            return Optional.empty();
        } else if (requirement.digest().isPresent()) {
            return offers.get(0)
                    .listing()
                    .find(current)
                    .filter(release -> !rules.withinRange()
                            && withdrawn(release)
                                    .or(() -> unsuited(release, rules.cutOff()))
                                    .isEmpty())
                    .flatMap(release -> requirement
                            .raisedTo(release)
                            .filter(text -> !text.equals(requirement.text()))
                            .map(text -> new VersionChoice.Taken(current, release, text)));
        } else if (!pins && requirement.floor().filter(current::isAfter).isEmpty()) {
            return Optional.empty();
        }
        PackageRelease release = PackageRelease.of(current, null);
        return text(release)
                .filter(text -> !text.equals(requirement.text()))
                .map(text -> new VersionChoice.Taken(current, release, text));
    }

    private static Optional<VersionChoice.Hold> hold(Version version, Reason reason, String detail) {
        return Optional.of(new VersionChoice.Hold(version, reason, detail));
    }
}
