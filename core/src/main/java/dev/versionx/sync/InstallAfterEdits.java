package dev.versionx.sync;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.host.Context;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Step;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.state.StateStore;
import dev.versionx.step.ManifestEditHandlers;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Extends a plan that edits manifests and lockfiles with the install of each project that it changes. */
public final class InstallAfterEdits {
    private final Context context;
    private final Workspace workspace;
    private final StateStore state;
    private final Function<OpenProject, @Nullable Instant> cutOff;

    /** {@code cutOff} gives the minimum age for a project that gets its first lockfile. */
    public InstallAfterEdits(
            Context context, Workspace workspace, StateStore state, Function<OpenProject, @Nullable Instant> cutOff) {
        this.context = context;
        this.workspace = workspace;
        this.state = state;
        this.cutOff = cutOff;
    }

    public PlanProposal extend(PlanProposal proposal) {
        PlanDraft draft = proposal.draft();
        if (draft.steps().isEmpty()) {
            return proposal;
        }
        PlannedEdits edits = replay(proposal);
        List<OpenProject> changed = workspace.projects().stream()
                .filter(open -> !Collections.disjoint(
                        open.files().filesRead().keySet(), edits.planned().keySet()))
                .toList();
        Trust trust = new Trust(context, state, workspace.root());
        trust.require(changed, SensitiveSetting.Use.RESOLVE);
        List<String> notes = new ArrayList<>(draft.notes());
        // An install follows a lockfile, so a project with none gets the one that a sync would write.
        for (OpenProject open : changed) {
            if (open.project().lockfiles().isEmpty()
                    && open.project().installer().isPresent()) {
                Resolution resolution = open.resolve(
                        Toolset.pinned(context, open.directory()),
                        edits.planned(),
                        new Resolution.Request(List.of(), cutOff.apply(open), trust.isTrusted()));
                new TreeMap<>(resolution.lockfiles()).forEach(edits::setLockfile);
            }
        }
        InstallSteps planner = new InstallSteps(
                context, state, workspace.root(), new SyncRequest(false, true, true, true), notes::add);
        List<Step> installs = new ArrayList<>();
        for (OpenProject open : changed) {
            OpenProject after = open.with(edits.planned());
            planner.of(after)
                    .ifPresentOrElse(
                            installs::add,
                            () -> notes.add("Not installed: Versionx runs no install for " + open.manifest() + "."));
            after.project()
                    .installer()
                    .filter(installer -> !installer.rewrites().isEmpty())
                    .ifPresent(installer ->
                            notes.add("Installing rewrites " + String.join(", ", installer.rewrites()) + "."));
        }
        return new PlanProposal(
                new PlanDraft(
                        draft.kind(),
                        draft.summary() + (installs.isEmpty() ? "" : ", and install"),
                        Stream.concat(edits.steps().stream(), installs.stream()).toList(),
                        draft.heldBack(),
                        notes.stream().distinct().toList(),
                        draft.undoes(),
                        draft.root()),
                edits.prerequisites());
    }

    private static PlannedEdits replay(PlanProposal proposal) {
        PlannedEdits edits = new PlannedEdits(proposal.files());
        for (Step step : proposal.draft().steps()) {
            if (step instanceof Step.SetDependency set) {
                edits.add(set, ManifestEditHandlers.DEPENDENCY);
            } else if (step instanceof Step.PatchLockfile patch) {
                edits.add(patch, ManifestEditHandlers.LOCKFILE);
            } else {
                throw new IllegalArgumentException("No install can follow this step: " + step.description());
            }
        }
        return edits;
    }
}
