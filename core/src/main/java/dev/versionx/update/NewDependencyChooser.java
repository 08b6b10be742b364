package dev.versionx.update;

import dev.versionx.config.Config;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Workspace;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Picks the version of a dependency that is being added: the newest that the settings allow and that suits the others. */
final class NewDependencyChooser {
    /** How many versions' constraints are asked for, since each may be a request. */
    private static final int TRIED = 30;

    private final Context context;
    private final Workspace workspace;
    private final ProjectRegistries registries;

    /** {@code passedOver} is the newest version that was not taken, with the reason. */
    record Chosen(Version version, Optional<VersionChoice.Hold> passedOver) {}

    NewDependencyChooser(Context context, Workspace workspace, ProjectRegistries registries) {
        this.context = context;
        this.workspace = workspace;
        this.registries = registries;
    }

    /** {@code open} has the dependency already, with a requirement that allows any version. */
    Chosen choose(OpenProject open, Dependency dependency, Optional<VersionSelector> selector) {
        Config.Update settings =
                workspace.config(FileSnapshot.parent(dependency.member())).updates();
        Instant cutOff = registries.cutOff(context, settings, List.of(open));
        ReleaseListing listing = registries.of(context, open).list(context, dependency);
        SharedRequirement requirement = new SharedRequirement(List.of(new SharedRequirement.Use(open, dependency)));
        List<Version> listed = listing.versions().stream()
                .filter(version -> listing.renamed(version).isEmpty())
                .sorted()
                .toList();
        boolean onlyPrereleases = listed.stream().allMatch(Version::isPrerelease);
        List<Version> admitted = listed.stream()
                .filter(version -> selector.map(named -> named.admits(version)).orElse(true))
                .filter(version -> !version.isPrerelease()
                        || onlyPrereleases
                        || selector.filter(named -> named.names(version)).isPresent())
                .sorted(Comparator.reverseOrder())
                .toList();
        if (admitted.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "The registry offers no version "
                            + selector.map(named -> named.version() + " ").orElse("") + "of " + requirement.name(),
                    selector.map(named -> RegistrySurvey.nearest(requirement, named, listed))
                            .orElse(null));
        }
        List<VersionChoice.Hold> holds = new ArrayList<>();
        int tried = 0;
        for (Version version : admitted) {
            Optional<VersionChoice.Hold> hold =
                    limit(requirement, settings, version).or(() -> unfit(listing.release(version), cutOff));
            if (hold.isEmpty() && tried++ < TRIED) {
                hold = unmet(open, dependency, listing, version);
                if (hold.isEmpty()) {
                    return new Chosen(version, holds.stream().findFirst());
                }
            }
            hold.ifPresent(holds::add);
        }
        throw new VersionxException(
                ErrorCode.TOOL_FAILED,
                "No version of " + requirement.name() + " can be added, and nothing was changed. The newest is "
                        + holds.get(0).version() + ": " + holds.get(0).detail(),
                holds.get(0).reason() == Reason.MIN_AGE ? "Wait, or lower update.min_age in versionx.toml." : null);
    }

    private static Optional<VersionChoice.Hold> limit(
            SharedRequirement requirement, Config.Update settings, Version version) {
        return settings.limits().entrySet().stream()
                .filter(limit -> requirement.matches(limit.getKey()))
                .flatMap(limit -> limit.getValue().below().stream())
                .map(digits -> UpdateSelection.bound(requirement, digits))
                .filter(bound -> !bound.isAfter(version))
                .findFirst()
                .map(bound ->
                        new VersionChoice.Hold(version, Reason.RANGE, "its limit in versionx.toml is below " + bound));
    }

    private static Optional<VersionChoice.Hold> unfit(PackageRelease release, @Nullable Instant cutOff) {
        return VersionChooser.withdrawn(release).or(() -> VersionChooser.unsuited(release, cutOff));
    }

    /** What it needs of the locked dependencies, and they of it. */
    private static Optional<VersionChoice.Hold> unmet(
            OpenProject open, Dependency dependency, ReleaseListing listing, Version version) {
        List<VersionConstraint> own = ProjectRegistries.ifAnswered(() -> Optional.of(listing.constraints(version)))
                .orElse(List.of());
        String name = open.ecosystem().canonicalName(dependency.packageName());
        for (WorkspacePackage member : open.project().members()) {
            for (Dependency other : member.dependencies()) {
                Version locked = other.locked();
                if (locked == null) {
                    continue;
                }
                String otherName = open.ecosystem().canonicalName(other.packageName());
                Optional<String> cause = own.stream()
                        .filter(constraint -> constraint.packageName().equals(otherName)
                                && open.project().binds(dependency, other)
                                && !constraint.allows().test(locked))
                        .map(constraint -> name + " " + version + " needs " + otherName + " " + constraint.range()
                                + ", which is at " + locked)
                        .findFirst()
                        .or(() -> open.project().lockedConstraints(other).stream()
                                .flatMap(List::stream)
                                .filter(constraint -> constraint.packageName().equals(name)
                                        && open.project().binds(other, dependency)
                                        && !constraint.allows().test(version))
                                .map(constraint ->
                                        otherName + " " + locked + " needs " + name + " " + constraint.range())
                                .findFirst());
                if (cause.isPresent()) {
                    return Optional.of(
                            new VersionChoice.Hold(version, Reason.RESOLVER, UntrustedText.line(cause.get(), 500)));
                }
            }
        }
        return Optional.empty();
    }
}
