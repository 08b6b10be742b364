package dev.versionx.tools.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.engine.Engine;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bump;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.LockChange;
import dev.versionx.plan.PatchManifest;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.ShellStep;
import dev.versionx.plan.Step;
import dev.versionx.policy.PlanSignatures;
import dev.versionx.policy.Verdict;
import dev.versionx.step.ChangeLine;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.PageWindow;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan, or where that is too large a page of its changes and a link to it. */
public record PlanResult(
        Digest planId,
        String summary,
        Instant expiresAt,
        @Nullable String workspace,

        @JsonPropertyDescription("Major updates and what was held back. On the first page only.") @Nullable
        PlanHighlights highlights,

        @JsonPropertyDescription("As in plan.json. Left out when over 16 KB, unless detail is full.") @Nullable
        Plan plan,

        Totals totals,

        @JsonPropertyDescription("What apply would decide now. policy_check lists every finding.") @Nullable
        Verdict policy,

        @Nullable List<ChangeLine> changes,
        @OmitEmpty List<String> notes,
        @Nullable String link) {

    private static final int MOST_FINDINGS = 8;

    /** With their text, they then take about two thirds of a page. */
    private static final int LARGEST_HIGHLIGHTS = 9_000;

    /** {@code moved}, {@code added} and {@code removed} count packages in lockfiles. */
    record Totals(
            int files, int requirements, int majors, int moved, int added, int removed, int installs, int heldBack) {
        static Totals of(Plan plan) {
            Set<String> runtimes = new HashSet<>();
            return plan.steps(FleetStep.InMember.class).stream()
                    .map(step -> own(step.share(), runtimes))
                    .reduce(own(plan, runtimes), Totals::plus);
        }

        String sentence() {
            List<String> parts = new ArrayList<>(List.of(Wording.count(files, "file") + " to change"));
            if (requirements > 0) {
                parts.add(Wording.count(requirements, "requirement") + (majors == 0 ? "" : " (" + majors + " major)"));
            }
            if (moved + added + removed > 0) {
                parts.add("in lockfiles " + moved + " moved, " + added + " added, " + removed + " removed");
            }
            if (installs > 0) {
                parts.add(Wording.count(installs, "install"));
            }
            if (heldBack > 0) {
                parts.add(heldBack + " held back");
            }
            return "Total: " + String.join("; ", parts);
        }

        private Totals plus(Totals other) {
            return new Totals(
                    files + other.files,
                    requirements + other.requirements,
                    majors + other.majors,
                    moved + other.moved,
                    added + other.added,
                    removed + other.removed,
                    installs + other.installs,
                    heldBack + other.heldBack);
        }

        /** A runtime that is among {@code runtimes} already is not installed again. */
        private static Totals own(Plan plan, Set<String> runtimes) {
            List<Step.SetDependency> set = plan.steps(Step.SetDependency.class);
            List<LockChange> locked = plan.steps(Step.PatchLockfile.class).stream()
                    .flatMap(step -> step.changes().stream())
                    .toList();
            int added = (int)
                    locked.stream().filter(change -> change.from() == null).count();
            int removed =
                    (int) locked.stream().filter(change -> change.to() == null).count();
            return new Totals(
                    (int) Stream.concat(
                                    plan.steps(Step.Edit.class).stream()
                                            .filter(step -> !(step instanceof ReleaseEdit.SetVersion version
                                                    && version.key() == null))
                                            .map(Step.Edit::path),
                                    plan.steps(ShellStep.SetEnv.class).stream().map(ShellStep.SetEnv::file))
                            .distinct()
                            .count(),
                    set.size() + plan.steps(PatchManifest.class).size(),
                    (int) set.stream()
                            .map(Step.SetDependency::move)
                            .filter(move -> move != null && move.bump() == Bump.MAJOR)
                            .count(),
                    locked.size() - added - removed,
                    added,
                    removed,
                    plan.steps(Step.InstallDependencies.class).size()
                            + (int) plan.steps(RuntimeStep.Install.class).stream()
                                    .filter(step -> runtimes.add(step.tool() + " " + step.version()))
                                    .count(),
                    plan.heldBack().size());
        }
    }

    public static PlanResult of(Plan plan, @Nullable Path workspace) {
        PlanHighlights highlights = PlanHighlights.of(Engine.STEPS.lines(plan, false));
        return new PlanResult(
                plan.id(),
                UntrustedText.line(plan.summary(), 200),
                plan.expiresAt(),
                workspace == null ? null : workspace.toString(),
                highlights.hasAny() ? highlights : null,
                plan,
                Totals.of(plan),
                null,
                null,
                List.of(),
                null);
    }

    /** A plan that another apply has overtaken already has no verdict: apply will refuse it as stale. */
    PlanResult judged(Core core) {
        Verdict verdict;
        try {
            verdict = core.policy().check(Objects.requireNonNull(plan));
        } catch (PrerequisitesChangedException e) {
            return this;
        }
        List<String> said = new ArrayList<>(verdict.notes().stream().limit(5).toList());
        if (verdict.findings().size() > MOST_FINDINGS) {
            said.add("There are " + verdict.findings().size()
                    + " findings. A policy check of this plan lists them all.");
        }
        Verdict brief = new Verdict(
                verdict.decision(),
                verdict.findings().stream().limit(MOST_FINDINGS).toList(),
                said);
        return new PlanResult(
                planId, summary, expiresAt, workspace, highlights, plan, totals, brief, changes, notes, link);
    }

    PlanResult withPatches() {
        return new PlanResult(
                planId,
                summary,
                expiresAt,
                workspace,
                highlights,
                plan,
                totals,
                policy,
                Engine.STEPS.lines(Objects.requireNonNull(plan), true),
                notes,
                link);
    }

    PlanResult page(PageWindow window) {
        List<String> someNotes = window.take(allNotes());
        return new PlanResult(
                planId,
                summary,
                expiresAt,
                workspace,
                highlights == null || window.page().offset() > 0 ? null : highlights.within(LARGEST_HIGHLIGHTS),
                null,
                totals,
                policy,
                window.take(PlanHighlights.pressingFirst(allChanges())),
                someNotes,
                "versionx://plans/" + planId);
    }

    List<ChangeLine> allChanges() {
        return changes != null ? changes : Engine.STEPS.lines(Objects.requireNonNull(plan), false);
    }

    List<String> allNotes() {
        return plan == null
                ? notes
                : Stream.concat(
                                plan.notes().stream().map(note -> UntrustedText.line(note, 1200)),
                                PlanSignatures.describe(plan).stream())
                        .toList();
    }
}
