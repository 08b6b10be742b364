package dev.versionx.update;

import dev.versionx.ecosystem.Listing;
import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Requirement;
import dev.versionx.ecosystem.Version;
import dev.versionx.plan.Bump;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Picks a version. It depends on nothing but its arguments. */
final class Chooser {
    private final Requirement requirement;
    private final Version current;
    private final @Nullable String frozen;
    private final List<Listing> listings;
    private final Rules rules;

    /** There is a listing for each package that shares the requirement, and a version must suit them all. */
    Chooser(Requirement requirement, Version current, @Nullable String frozen, List<Listing> listings, Rules rules) {
        this.requirement = requirement;
        this.current = current;
        this.frozen = frozen;
        this.listings = listings;
        this.rules = rules;
    }

    Choice choose() {
        Map<Reason, Choice.Hold> holds = new LinkedHashMap<>();
        Version latest = null;
        for (Version version : newer()) {
            Optional<Choice.Hold> beyond = beyondLimits(version);
            if (beyond.isPresent() && holds.containsKey(beyond.get().reason())) {
                continue;
            }
            List<Release> releases =
                    listings.stream().map(listing -> listing.release(version)).toList();
            Optional<Choice.Hold> withdrawn = releases.stream()
                    .map(Release::withdrawn)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .map(reason -> new Choice.Hold(
                            version, Reason.DEPRECATED, "withdrawn by its publisher: " + Untrusted.quote(reason)));
            if (withdrawn.isPresent() && beyond.isPresent()) {
                continue;
            } else if (latest == null && withdrawn.isEmpty()) {
                latest = version;
            }
            Optional<Choice.Hold> hold = beyond.or(() -> withdrawn)
                    .or(() -> releases.stream()
                            .flatMap(release -> unfit(release).stream())
                            .findFirst());
            if (hold.isEmpty()) {
                Release release = releases.stream()
                        .filter(undated -> undated.published() == null)
                        .findFirst()
                        .orElse(releases.get(0));
                return new Choice(
                        new Choice.Taken(
                                current, release, requirement.raisedTo(release).orElseThrow()),
                        latest,
                        List.copyOf(holds.values()));
            }
            holds.putIfAbsent(hold.get().reason(), hold.get());
        }
        return new Choice(catchUp().orElse(null), latest == null ? current : latest, List.copyOf(holds.values()));
    }

    /** Newest first. A prerelease counts only from another, and within what the requirement already allows. */
    private List<Version> newer() {
        Set<Version> common = new TreeSet<>(Comparator.reverseOrder());
        listings.get(0).versions().stream()
                .filter(version -> version.isAfter(current))
                .filter(version -> !version.isPrerelease()
                        || (rules.wish() != null && rules.wish().names(version))
                        || (current.isPrerelease()
                                && requirement.allows(version)
                                && current.bumpTo(version) == Bump.PATCH))
                .forEach(common::add);
        listings.stream().skip(1).forEach(listing -> common.retainAll(new TreeSet<>(listing.versions())));
        return List.copyOf(common);
    }

    private Optional<Choice.Hold> beyondLimits(Version version) {
        Bump bump = current.bumpTo(version);
        Reason distance = bump == Bump.MAJOR ? Reason.MAJOR : Reason.MINOR;
        Optional<String> renamed = listings.get(0).renamed(version);
        if (frozen != null) {
            return hold(version, Reason.RANGE, frozen);
        } else if (renamed.isPresent()) {
            return hold(version, Reason.MAJOR, renamed.get());
        } else if (rules.wish() != null && !rules.wish().admits(version)) {
            return hold(
                    version, Reason.RANGE, "the request names " + rules.wish().version());
        } else if (rules.below() != null && !rules.below().isAfter(version)) {
            return hold(version, Reason.RANGE, "its limit in versionx.toml is below " + rules.below());
        } else if (!rules.limit().permits(bump)) {
            return hold(version, distance, "its limit in versionx.toml is " + Words.id(rules.limit()));
        } else if (!rules.target().permits(bump)) {
            return hold(
                    version,
                    distance,
                    "a " + Words.id(bump) + " update, which needs --to "
                            + (bump == Bump.MAJOR ? "latest" : "compatible"));
        }
        return Optional.empty();
    }

    private Optional<Choice.Hold> unfit(Release release) {
        if (requirement.raisedTo(release).isEmpty()) {
            return hold(
                    release.version(),
                    Reason.RANGE,
                    "the requirement " + Untrusted.quote(requirement.text())
                            + " cannot be raised to it; edit it by hand");
        } else if (release.unsuitable() != null) {
            return hold(release.version(), Reason.ENGINES, Untrusted.line(release.unsuitable(), 200));
        } else if (rules.cutOff() != null
                && release.published() != null
                && release.published().isAfter(rules.cutOff())) {
            return hold(
                    release.version(),
                    Reason.MIN_AGE,
                    "published " + release.published().truncatedTo(ChronoUnit.SECONDS)
                            + ", which is within the minimum age");
        }
        return Optional.empty();
    }

    /** Where the lockfile is ahead of the requirement's floor, the floor follows it. */
    private Optional<Choice.Taken> catchUp() {
        if (frozen != null || requirement.floor().filter(current::isAfter).isEmpty()) {
            return Optional.empty();
        }
        Release release = Release.of(current, null);
        return requirement
                .raisedTo(release)
                .filter(text -> !text.equals(requirement.text()))
                .map(text -> new Choice.Taken(current, release, text));
    }

    private static Optional<Choice.Hold> hold(Version version, Reason reason, String detail) {
        return Optional.of(new Choice.Hold(version, reason, detail));
    }
}
