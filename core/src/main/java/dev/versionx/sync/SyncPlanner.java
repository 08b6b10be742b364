package dev.versionx.sync;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.InheritedFleet;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.Step;
import dev.versionx.runtime.install.Coverage;
import dev.versionx.runtime.install.InstallStepCollector;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.state.StateStore;
import dev.versionx.text.TextFile;
import dev.versionx.text.Wording;
import dev.versionx.workspace.LockedRuntime;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.VersionxLock;
import dev.versionx.workspace.Workspace;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans the lockfiles that the manifests ask for, versionx.lock, and the installs that are not in place. */
public final class SyncPlanner {
    private final Context context;
    private final Workspace workspace;
    private final StateStore state;
    private final Trust trust;
    private final SyncRequest request;
    private final List<String> notes;

    public SyncPlanner(Context context, Workspace workspace, StateStore state, SyncRequest request) {
        this.context = context;
        this.workspace = workspace;
        this.state = state;
        this.trust = new Trust(context, state, workspace.root());
        this.request = request;
        this.notes = new ArrayList<>();
    }

    /** Whether there is no project, pin or fleet, as at the top of a workspace that only names its members. */
    public boolean isIdle() {
        DirectoryPins pins = DirectoryPins.of(context);
        return workspace.allProjects().isEmpty()
                && InheritedFleet.in(context, workspace.root()).isEmpty()
                && pins.active().stream()
                        .noneMatch(pin -> pin.file() != null && pin.file().startsWith(workspace.root()));
    }

    public PlanProposal plan() {
        InheritedFleet.fetchMissing(context, workspace.root());
        List<OpenProject> projects = workspace.allProjects();
        trust.require(projects, SensitiveSetting.Use.RESOLVE);
        Map<OpenProject, Resolution.Request> requests = new HashMap<>();
        projects.forEach(
                open -> requests.put(open, new Resolution.Request(List.of(), cutOff(open), trust.isTrusted())));
        InstallStepCollector runtimes = new Coverage(context, workspace.root(), projects).sync();
        if (!projects.isEmpty() || runtimes.locked().isEmpty()) {
            notes.addAll(workspace.notes());
        }
        notes.addAll(runtimes.notes());
        String pending = runtimes.steps().stream()
                .map(step -> step.tool() + " " + step.version())
                .collect(Collectors.joining(", "));
        if (!pending.isEmpty() && !projects.isEmpty()) {
            notes.add("Lockfiles were resolved without " + pending + ", since planning installs nothing.");
        }
        Map<String, Optional<TextFile>> files = new TreeMap<>(runtimes.files());
        files.putAll(workspace.filesRead());
        PlannedEdits edits = new PlannedEdits(files);
        Optional<VersionxLock> recorded = edits.file(VersionxLock.FILE).map(VersionxLock::parse);
        for (Resolution resolution : Parallel.map(
                context,
                context.jobs(),
                projects,
                (shared, open) -> resolve(shared, open, Objects.requireNonNull(requests.get(open)), pending))) {
            int before = edits.steps().size();
            new TreeMap<>(resolution.lockfiles()).forEach(edits::setLockfile);
            if (edits.steps().size() > before) {
                notes.addAll(resolution.notes());
            }
        }
        edits.showDirectMoves(projects);
        List<OpenProject> synced = edits.steps().isEmpty()
                ? projects
                : projects.stream().map(open -> open.with(edits.planned())).toList();
        VersionxLock lock = lockOf(synced, runtimes.locked());
        if (!recorded.equals(Optional.of(lock))) {
            edits.setLockfile(VersionxLock.FILE, lock.text());
        }
        List<String> rewritten = synced.stream()
                .flatMap(open -> open.project().installer().stream())
                .flatMap(installer -> installer.rewrites().stream())
                .toList();
        List<String> stale = Stream.concat(edits.planned().keySet().stream(), rewritten.stream())
                .toList();
        if (request.install() && !rewritten.isEmpty()) {
            notes.add("Installing rewrites " + String.join(", ", rewritten) + ".");
        }
        if (request.frozen() && !stale.isEmpty()) {
            throw new PrerequisitesChangedException(
                    stale,
                    "These files are missing or have drifted from the manifests, and a frozen sync may not write them: "
                            + String.join(", ", stale),
                    "Run versionx sync, and commit what it changes.");
        }
        InstallSteps planner = new InstallSteps(context, state, workspace.root(), request, notes::add);
        List<Step.InstallDependencies> installs = request.install()
                ? synced.stream().flatMap(open -> planner.of(open).stream()).toList()
                : List.of();
        List<RuntimeStep.Install> missing = request.install() ? runtimes.steps() : List.of();
        List<Step> steps = Stream.of(edits.steps(), missing, installs)
                .<Step>flatMap(List::stream)
                .toList();
        return new PlanProposal(
                PlanDraft.of(
                        Kind.SYNC,
                        summary(edits.steps().size(), missing.size(), installs.size()),
                        steps,
                        notes.stream().distinct().toList()),
                edits.prerequisites());
    }

    /** {@code pending} names the pinned runtimes that are not installed, which is the likely cause of a failure. */
    private static Resolution resolve(Context context, OpenProject open, Resolution.Request request, String pending) {
        try {
            return open.resolve(Toolset.pinned(context, open.directory()), Map.of(), request);
        } catch (VersionxException e) {
            throw pending.isEmpty() || e.code() != ErrorCode.TOOL_FAILED
                    ? e
                    : new VersionxException(
                            e.code(),
                            e.getMessage(),
                            "Install the pinned " + pending + " first, with: versionx install",
                            e);
        }
    }

    private @Nullable Instant cutOff(OpenProject open) {
        Duration minAge = workspace.config(open.project().directory()).updates().minimumAge();
        return minAge.isZero() ? null : context.clock().instant().minus(minAge);
    }

    private VersionxLock lockOf(List<OpenProject> projects, List<LockedRuntime> runtimes) {
        SortedMap<String, VersionxLock.Entry> lockfiles = new TreeMap<>();
        projects.forEach(open -> open.project()
                .lockfiles()
                .forEach(path -> lockfiles.put(
                        path,
                        new VersionxLock.Entry(
                                open.project().manager(),
                                open.files().require(path).digest().hex()))));
        SortedMap<String, String> fleets = new TreeMap<>();
        InheritedFleet.in(context, workspace.root())
                .forEach(inherited -> inherited
                        .source()
                        .commit()
                        .ifPresent(commit -> fleets.put(inherited.source().name(), commit)));
        return new VersionxLock(lockfiles, runtimes, fleets);
    }

    private static String summary(int lockfiles, int runtimes, int projects) {
        int installs = runtimes + projects;
        String installing = (runtimes == 0 ? "" : Wording.count(runtimes, "runtime") + (projects == 0 ? "" : " and "))
                + (projects == 0 ? "" : "the dependencies of " + Wording.count(projects, "project"));
        if (lockfiles == 0) {
            return installs == 0 ? "Nothing to sync" : "Install " + installing;
        }
        return "Write " + Wording.count(lockfiles, "lockfile") + (installs == 0 ? "" : " and install " + installing);
    }
}
