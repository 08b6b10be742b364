package dev.versionx.release;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Ahead;
import dev.versionx.host.Context;
import dev.versionx.plan.Draft;
import dev.versionx.plan.Kind;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.release.changeset.ChangesetConfig;
import dev.versionx.release.decide.DependencyOrder;
import dev.versionx.release.decide.Node;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.Repo;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
import dev.versionx.workspace.Editors;
import dev.versionx.workspace.Edits;
import dev.versionx.workspace.Proposal;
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

/** Plans a release. It reads the workspace and git first, decides from that data alone, and then spells out the steps. */
public final class ReleasePlanner {
    private final Context context;
    private final Workspace workspace;
    private final Trust trust;
    private final ReleaseRequest request;
    private final Surroundings surroundings;
    private final Repo repo;
    private final Snapshot files;
    private final Inventory inventory;
    private final Settings settings;
    private final List<String> notes = new ArrayList<>();

    /** Git answers while the workspace at {@code root} is being opened. */
    public static Proposal plan(
            Context context,
            Path root,
            Supplier<Workspace> workspace,
            Trust trust,
            ReleaseRequest request,
            Surroundings surroundings) {
        boolean commits = request.git().commit();
        try (Ahead<GitFacts> git = new Ahead<>(context, own -> GitFacts.read(new Repo(own, root), commits));
                Ahead<Boolean> identity = new Ahead<>(context, own -> {
                    if (commits) {
                        Readiness.requireIdentity(new Repo(own, root));
                    }
                    return true;
                })) {
            return new ReleasePlanner(context, workspace.get(), trust, request, surroundings).plan(git, identity);
        }
    }

    private ReleasePlanner(
            Context context, Workspace workspace, Trust trust, ReleaseRequest request, Surroundings surroundings) {
        this.context = context;
        this.surroundings = surroundings;
        this.workspace = workspace;
        this.trust = trust;
        this.request = request;
        this.repo = new Repo(context, workspace.root());
        this.files = new Snapshot(workspace.root());
        this.inventory = new Inventory(workspace);
        this.settings = new Settings(inventory, workspace.config(".").releases(), ChangesetConfig.read(files));
    }

    /** Whether a request may name this package in the workspace. */
    public static boolean knows(Workspace workspace, String name) {
        return new Inventory(workspace).find(name).isPresent();
    }

    private Proposal plan(Ahead<GitFacts> asked, Ahead<Boolean> identity) {
        ReleaseRequest.Stages stages = request.git();
        Sources sources = Sources.read(files, settings, request.pre());
        GitFacts git = asked.get();
        Tagging tagging = new Tagging(inventory, settings, git.tags(), repo.prefix());
        Optional<Checkout> checkout = git.work().map(work -> Checkout.read(repo, work, tagging, stages));
        Standings standings = new Standings(inventory, tagging, files);
        List<Unit> active = inventory.packages().stream()
                .filter(unit -> !settings.isSkipped(unit))
                .toList();
        standings.read(
                repo,
                active.stream()
                        .filter(unit -> git.inGit()
                                && (sources.usesCommits()
                                        || (settings.isTagged(unit)
                                                && (stages.publish() || standings.isOutOfStep(unit)))))
                        .toList());

        checkout.ifPresent(clone -> active.forEach(unit -> requireNotWithdrawn(unit, standings, clone)));
        Grounds grounds = new Grounds(inventory, settings, standings);
        sources.fill(grounds, active, standings, files);
        surroundings.ranges().stream()
                .filter(Surroundings.Range::published)
                .forEach(range -> inventory
                        .at(range.user())
                        .filter(active::contains)
                        .ifPresent(unit -> grounds.addRaised(unit, range.step().name() + "@" + range.version())));
        // A saga that deleted its tag left the version in the files, and that must not be tagged again.
        List<Unit> withdrawn = active.stream()
                .filter(unit -> standings.of(unit).untaggedAt() != null
                        && surroundings.isSpent(repo, unit.id() + "@" + standings.text(unit)))
                .toList();
        withdrawn.forEach(grounds::addSuccessor);
        // Where one package is chosen, a bare level is that one's.
        String only = request.names().isEmpty() || chosen().size() > 1
                ? ""
                : chosen().get(0).id() + "=";
        request.bumps().forEach(bump -> grounds.addRequest(bump.contains("=") ? bump : only + bump));
        List<Node> graph = settings.graph(unit -> standings.of(unit).version());
        Grounds.Decided decided = grounds.decideAround(
                (unit, version) -> surroundings.isSpent(repo, unit.id() + "@" + unit.spell(version)),
                graph,
                settings.spread(sources.label()),
                request.names().isEmpty() ? active : chosen());
        notes.addAll(grounds.notes());
        List<Released> releases = new Entries(inventory, standings, tagging, grounds, request.notes())
                .of(decided.verdict(), !sources.usesCommits());

        Edits edits = edit(releases, decided, sources);
        List<Step> steps = new ArrayList<>(edits.steps());
        List<Unit> inside = DependencyOrder.of(graph).stream()
                .map(inventory::get)
                .filter(unit -> decided.inside().contains(unit) && !withdrawn.contains(unit))
                .toList();
        checkout.ifPresent(clone -> {
            steps.addAll(new GitSteps(clone, settings, tagging, standings).of(edits, releases, inside, stages));
            notes.addAll(clone.notes());
        });
        if (steps.stream().anyMatch(step -> step instanceof ReleaseTask.Commit || step instanceof ReleaseTask.Tag)) {
            identity.get();
        }
        if (stages.publish()) {
            steps.addAll(
                    new Publishing(context, trust, inventory, settings, standings).of(repo, inside, releases, notes));
        }
        explain(releases, steps, sources);
        Map<String, Optional<TextFile>> read = new TreeMap<>(files.filesRead());
        read.putAll(edits.prerequisites());
        return new Proposal(Draft.of(Kind.RELEASE, summary(releases, steps), steps, notes), read);
    }

    /** A compensation on another machine cannot delete this clone's copy of a tag, which must never be pushed again. */
    private void requireNotWithdrawn(Unit unit, Standings standings, Checkout clone) {
        Tagging.Tagged tag = standings.of(unit).tag();
        if (tag != null
                && clone.remoteLacks(tag.ref().name())
                && surroundings.isSpent(repo, unit.id() + "@" + standings.text(unit))) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "A saga withdrew the tag " + Untrusted.line(tag.ref().name(), 200)
                            + ", and this clone still has it",
                    "Run in " + repo.root() + ": git tag -d "
                            + Untrusted.word(tag.ref().name()));
        }
    }

    private List<Unit> chosen() {
        List<Unit> chosen = inventory.matching(request.names(), ErrorCode.INVALID_ARGUMENT, "Among the names, ");
        if (chosen.isEmpty()) {
            throw inventory.unknown(request.names().get(0), ErrorCode.INVALID_ARGUMENT, "Among the names, ");
        }
        return chosen;
    }

    private Edits edit(List<Released> releases, Grounds.Decided decided, Sources sources) {
        Edits edits = new Edits(workspace.filesRead());
        FileSteps steps = new FileSteps(inventory, files, edits);
        steps.setVersions(releases);
        steps.setRanges(decided.verdict().ranges());
        if (!releases.isEmpty()) {
            surroundings.ranges().forEach(range -> {
                if (!edits.steps().contains(range.step())) {
                    edits.add(range.step(), Editors.DEPENDENCY);
                }
            });
            steps.relock(releases, decided.verdict().ranges());
        }
        notes.addAll(new ExtraVersions(settings, files, edits).replace(releases));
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

    private void explain(List<Released> releases, List<Step> steps, Sources sources) {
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
                    .ifPresent(module -> notes.add("The changelog module " + Untrusted.quote(module)
                            + " is not run. Entries have the built-in form."));
        }
        if (!request.git().tag() && !settings.writesChangelogs()) {
            releases.stream()
                    .filter(release -> release.unit().source().version() == null)
                    .forEach(release ->
                            notes.add("With no tag and no changelog, nothing records " + release.label() + "."));
        }
    }

    private static String summary(List<Released> releases, List<Step> steps) {
        if (!releases.isEmpty()) {
            return "Release "
                    + (releases.size() > 3
                            ? Words.count(releases.size(), "package")
                            : releases.stream().map(Released::label).collect(Collectors.joining(", ")));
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
