package dev.versionx.release;

import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.GitRepository;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.http.Http;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.release.steps.PublishableProject;
import dev.versionx.version.SemVer;
import dev.versionx.workspace.Trust;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Plans a publish step for each public package whose version is not in its registry yet, dependencies first. */
final class PublishPlanner {
    private static final int LOOKUPS = 8;

    private final Context context;
    private final Trust trust;
    private final PackageInventory inventory;
    private final ReleaseSettings settings;
    private final ReleaseBaselines baselines;
    private final Map<String, Optional<PublishableProject>> outlets = new HashMap<>();

    /** {@code stale} says that its files have changed since that version. */
    private record Candidate(
            ReleaseUnit unit, PublishableProject outlet, String version, SemVer parsed, boolean stale) {}

    PublishPlanner(
            Context context,
            Trust trust,
            PackageInventory inventory,
            ReleaseSettings settings,
            ReleaseBaselines baselines) {
        this.context = context;
        this.trust = trust;
        this.inventory = inventory;
        this.settings = settings;
        this.baselines = baselines;
    }

    /** A version that was released earlier and never published is among them. */
    List<ReleaseTask.Publish> of(
            GitRepository repo, List<ReleaseUnit> ordered, List<PackageReleaseEntry> releases, List<String> notes) {
        if (context.offline()) {
            throw new VersionxException(
                    ErrorCode.NETWORK,
                    "What is published cannot be known offline",
                    "Leave out --offline or --publish.");
        }
        Map<ReleaseUnit, PackageReleaseEntry> fresh =
                releases.stream().collect(Collectors.toMap(PackageReleaseEntry::unit, release -> release));
        List<Candidate> candidates = ordered.stream()
                .flatMap(unit -> candidate(unit, fresh.get(unit)).stream())
                .toList();
        // Even asking can send the user's credentials to an address that the repository chose.
        candidates.forEach(one -> one.outlet().requireLeave(one.unit().source()));
        Http http = new Http();
        List<Boolean> published = Parallel.map(
                context,
                LOOKUPS,
                candidates,
                (unused, one) -> one.outlet().has(http, one.unit().source(), one.version()));
        List<ReleaseTask.Publish> steps = new ArrayList<>();
        Set<ReleaseUnit> sent = new HashSet<>();
        for (int at = 0; at < candidates.size(); at++) {
            Candidate one = candidates.get(at);
            String what = one.unit().id() + " " + one.version();
            if (published.get(at)) {
                if (fresh.containsKey(one.unit())) {
                    notes.add("The registry already has " + what + ", so it is not published again.");
                }
            } else if (one.stale()) {
                notes.add(
                        what
                                + " was never published, and its files have changed since. Check out its tag, and plan there with --publish.");
            } else {

                steps.add(step(one));
                sent.add(one.unit());
            }
        }
        List<String> stray = GitRepository.fields(repo.output(
                        "ls-files", "-z", "--others", "--exclude-standard", "--directory", "--no-empty-directory"))
                .stream()
                .filter(path -> !path.startsWith(Changeset.DIRECTORY + "/") && !path.endsWith("node_modules/"))
                .filter(path -> inventory.owning(path).stream().anyMatch(sent::contains))
                .toList();
        if (!stray.isEmpty()) {
            throw GitStepPlanner.untracked(stray);
        }
        return steps;
    }

    private Optional<Candidate> candidate(ReleaseUnit unit, @Nullable PackageReleaseEntry release) {
        if (unit.source().role() != ReleasablePackage.Role.PUBLIC
                || settings.isSkipped(unit)
                || (release == null && !baselines.of(unit).wasReleased())) {
            return Optional.empty();
        }
        ReleaseBaseline baseline = baselines.of(unit);
        boolean stale = !baseline.unreleased().isEmpty()
                || !unit.declared().map(baseline.version()::equals).orElse(true);
        return outlets.computeIfAbsent(
                        unit.project().manifest(), unused -> PublishableProject.of(context, trust, unit.project()))
                .map(outlet -> release != null
                        ? new Candidate(
                                unit, outlet, release.to(), release.decision().version(), false)
                        : new Candidate(unit, outlet, baselines.text(unit), baseline.version(), stale));
    }

    private ReleaseTask.Publish step(Candidate one) {
        String label = one.parsed().prerelease().replaceFirst("\\..*", "");
        return new ReleaseTask.Publish(
                        "",
                        "",
                        one.unit().project().manifest(),
                        one.unit().project().project().manager(),
                        one.unit().source().name(),
                        one.version(),
                        one.outlet().destination(one.unit().source()),
                        label.isEmpty() ? null : Character.isLetter(label.charAt(0)) ? label : "next",
                        one.unit().ecosystem().equals("npm")
                                ? settings.changesets().access().orElse(null)
                                : null)
                .described();
    }
}
