package dev.versionx.release;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.host.BackgroundTask;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.release.changeset.ChangesetConfig;
import dev.versionx.release.decide.DependencyOrder;
import dev.versionx.release.decide.PackageNode;
import dev.versionx.step.ManifestEditHandlers;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Plans a release: reads the workspace and git, decides the versions from that data alone, and builds the steps. */
public final class ReleasePlanner {
    private final Context context;
    private final Workspace workspace;
    private final Trust trust;
    private final ReleaseRequest request;
    private final FleetReleaseContext surroundings;
    private final GitRepository repo;
    private final FileSnapshot files;
    private final PackageInventory inventory;
    private final ReleaseSettings settings;
    private final List<String> notes = new ArrayList<>();

    /** Git answers while the workspace at {@code root} is being opened. */
    public static PlanProposal plan(
            Context context,
            Path root,
            Supplier<Workspace> workspace,
            Trust trust,
            ReleaseRequest request,
            FleetReleaseContext surroundings) {
        boolean commits = request.git().commit();
        try (BackgroundTask<RepositoryState> git = new BackgroundTask<>(
                        context, own -> RepositoryState.read(new GitRepository(own, root), commits));
                BackgroundTask<Boolean> identity = new BackgroundTask<>(context, own -> {
                    if (commits) {
                        RepositoryChecks.requireIdentity(new GitRepository(own, root));
                    }
                    return true;
                })) {
            return new ReleasePlanner(context, workspace.get(), trust, request, surroundings).plan(git, identity);
        }
    }

    private ReleasePlanner(
            Context context,
            Workspace workspace,
            Trust trust,
            ReleaseRequest request,
            FleetReleaseContext surroundings) {
        this.context = context;
        this.surroundings = surroundings;
        this.workspace = workspace;
        this.trust = trust;
        this.request = request;
        this.repo = new GitRepository(context, workspace.root());
        this.files = new FileSnapshot(workspace.root());
        this.inventory = new PackageInventory(workspace);
        this.settings = new ReleaseSettings(inventory, workspace.config(".").releases(), ChangesetConfig.read(files));
    }

    /** Whether a request may name this package in the workspace. */
    public static boolean knows(Workspace workspace, String name) {
        return new PackageInventory(workspace).find(name).isPresent();
    }

    private PlanProposal plan(BackgroundTask<RepositoryState> asked, BackgroundTask<Boolean> identity) {
        ReleaseRequest.Stages stages = request.git();
        ReleaseInputs sources = ReleaseInputs.read(files, settings, request.pre());
        RepositoryState git = asked.get();
        TagNaming tagging = new TagNaming(inventory, settings, git.tags(), repo.prefix());
        Optional<ReleaseCheckout> checkout = git.work().map(work -> ReleaseCheckout.read(repo, work, tagging, stages));
        ReleaseBaselines baselines = new ReleaseBaselines(inventory, tagging, files);
        List<ReleaseUnit> active = inventory.packages().stream()
                .filter(unit -> !settings.isSkipped(unit))
                .toList();
        baselines.read(
                repo,
                active.stream()
                        .filter(unit -> git.inGit()
                                && (sources.usesCommits()
                                        || (settings.isTagged(unit)
                                                && (stages.publish() || baselines.isOutOfStep(unit)))))
                        .toList());

        checkout.ifPresent(clone -> active.forEach(unit -> requireNotWithdrawn(unit, baselines, clone)));
        ReleaseTriggers triggers = new ReleaseTriggers(inventory, settings, baselines);
        sources.fill(triggers, active, baselines, files);
        surroundings.ranges().stream()
                .filter(FleetReleaseContext.Range::published)
                .forEach(range -> inventory
                        .at(range.user())
                        .filter(active::contains)
                        .ifPresent(unit -> triggers.addRaised(unit, range.step().name() + "@" + range.version())));
        // A saga that deleted its tag left the version in the files, and that must not be tagged again.
        List<ReleaseUnit> withdrawn = active.stream()
                .filter(unit -> baselines.of(unit).untaggedAt() != null
                        && surroundings.isSpent(repo, unit.id() + "@" + baselines.text(unit)))
                .toList();
        withdrawn.forEach(triggers::addSuccessor);
        // Where one package is chosen, a bare level is that one's.
        String only = request.names().isEmpty() || chosen().size() > 1
                ? ""
                : chosen().get(0).id() + "=";
        request.bumps().forEach(bump -> triggers.addRequest(bump.contains("=") ? bump : only + bump));
        List<PackageNode> graph = settings.graph(unit -> baselines.of(unit).version());
        ReleaseTriggers.Decided decided = triggers.decideAround(
                (unit, version) -> surroundings.isSpent(repo, unit.id() + "@" + unit.spell(version)),
                graph,
                settings.spread(sources.label()),
                request.names().isEmpty() ? active : chosen());
        notes.addAll(triggers.notes());
        List<PackageReleaseEntry> releases = new ReleaseEntryBuilder(
                        inventory, baselines, tagging, triggers, request.notes())
                .of(decided.verdict(), !sources.usesCommits());

        PlannedEdits edits = edit(releases, decided, sources);
        List<Step> steps = new ArrayList<>(edits.steps());
        List<ReleaseUnit> inside = DependencyOrder.of(graph).stream()
                .map(inventory::get)
                .filter(unit -> decided.inside().contains(unit) && !withdrawn.contains(unit))
                .toList();
        checkout.ifPresent(clone -> {
            steps.addAll(new GitStepPlanner(clone, settings, tagging, baselines).of(edits, releases, inside, stages));
            notes.addAll(clone.notes());
        });
        if (steps.stream().anyMatch(step -> step instanceof ReleaseTask.Commit || step instanceof ReleaseTask.Tag)) {
            identity.get();
        }
        if (stages.publish()) {
            steps.addAll(new PublishPlanner(context, trust, inventory, settings, baselines)
                    .of(repo, inside, releases, notes));
        }
        explain(releases, steps, sources);
        Map<String, Optional<TextFile>> read = new TreeMap<>(files.filesRead());
        read.putAll(edits.prerequisites());
        return new PlanProposal(PlanDraft.of(Kind.RELEASE, summary(releases, steps), steps, notes), read);
    }

    /** A compensation on another machine cannot delete this clone's copy of a tag, which must never be pushed again. */
    private void requireNotWithdrawn(ReleaseUnit unit, ReleaseBaselines baselines, ReleaseCheckout clone) {
        TagNaming.Tagged tag = baselines.of(unit).tag();
        if (tag != null
                && clone.remoteLacks(tag.ref().name())
                && surroundings.isSpent(repo, unit.id() + "@" + baselines.text(unit))) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "A saga withdrew the tag " + UntrustedText.line(tag.ref().name(), 200)
                            + ", and this clone still has it",
                    "Run in " + repo.root() + ": git tag -d "
                            + UntrustedText.word(tag.ref().name()));
        }
    }

    private List<ReleaseUnit> chosen() {
        List<ReleaseUnit> chosen = inventory.matching(request.names(), ErrorCode.INVALID_ARGUMENT, "Among the names, ");
        if (chosen.isEmpty()) {
            throw inventory.unknown(request.names().get(0), ErrorCode.INVALID_ARGUMENT, "Among the names, ");
        }
        return chosen;
    }

    private PlannedEdits edit(
            List<PackageReleaseEntry> releases, ReleaseTriggers.Decided decided, ReleaseInputs sources) {
        PlannedEdits edits = new PlannedEdits(workspace.filesRead());
        ReleaseEditPlanner steps = new ReleaseEditPlanner(inventory, files, edits);
        steps.setVersions(releases);
        steps.setRanges(decided.verdict().ranges());
        if (!releases.isEmpty()) {
            surroundings.ranges().forEach(range -> {
                if (!edits.steps().contains(range.step())) {
                    edits.add(range.step(), ManifestEditHandlers.DEPENDENCY);
                }
            });
            steps.relock(releases, decided.verdict().ranges());
        }
        notes.addAll(new ExtraFilePlanner(settings, files, edits).replace(releases));
        if (settings.writesChangelogs()) {
            // Tools that read a changelog of changesets look for the bare version.
            steps.writeChangelogs(
                    releases,
                    sources.usesCommits()
                            ? " (" + LocalDate.ofInstant(context.clock().instant(), ZoneOffset.UTC) + ")"
                            : "");
        }
        steps.consume(decided.changesets(), sources.mode());
        return edits;
    }

    private void explain(List<PackageReleaseEntry> releases, List<Step> steps, ReleaseInputs sources) {
        notes.addAll(workspace.notes());
        notes.addAll(inventory.notes());
        if (inventory.packages().isEmpty()) {
            notes.add("No manifest here has a name and a version.");
        } else if (steps.isEmpty()) {
            notes.add(
                    sources.usesCommits()
                            ? "No package has an unreleased feat, fix, perf or breaking commit. To release anyway, use --bump NAME=LEVEL."
                            : "Changesets decide here, and none asks for a release. Add one, or set release.source to both.");
        } else if (!releases.isEmpty() && settings.writesChangelogs()) {
            settings.changesets()
                    .changelogModule()
                    .ifPresent(module -> notes.add("The changelog module " + UntrustedText.quote(module)
                            + " is not run. Entries have the built-in form."));
        }
        if (!request.git().tag() && !settings.writesChangelogs()) {
            releases.stream()
                    .filter(release -> release.unit().source().version() == null)
                    .forEach(release ->
                            notes.add("With no tag and no changelog, nothing records " + release.label() + "."));
        }
    }

    private static String summary(List<PackageReleaseEntry> releases, List<Step> steps) {
        if (!releases.isEmpty()) {
            return "Release "
                    + (releases.size() > 3
                            ? Wording.count(releases.size(), "package")
                            : releases.stream().map(PackageReleaseEntry::label).collect(Collectors.joining(", ")));
        }
        return steps.stream()
                .filter(ReleaseTask.class::isInstance)
                .findFirst()
                .map(first -> first instanceof ReleaseTask.Tag
                        ? "Tag what was merged"
                        : first instanceof ReleaseTask.Commit
                                ? "Remove changesets that release nothing"
                                : "Finish an earlier release")
                .orElse(steps.isEmpty() ? "Nothing to release" : "Remove changesets that release nothing");
    }
}
