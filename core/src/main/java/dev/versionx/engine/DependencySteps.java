package dev.versionx.engine;

import static dev.versionx.step.StepSubject.named;
import static dev.versionx.step.StepSubject.unnamed;
import static dev.versionx.step.StepType.edit;
import static dev.versionx.step.StepType.task;

import dev.versionx.plan.PatchManifest;
import dev.versionx.plan.SetWaiver;
import dev.versionx.plan.Step;
import dev.versionx.policy.Scope;
import dev.versionx.policy.WaiverPlanner;
import dev.versionx.step.ChangeLine;
import dev.versionx.step.ManifestEditHandlers;
import dev.versionx.step.ManifestPatches;
import dev.versionx.step.StepType;
import dev.versionx.step.StepType.OutcomeList;
import dev.versionx.sync.DependencyInstallHandler;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Registers the steps that change manifests, lockfiles and settings, and the install that follows them. */
final class DependencySteps {
    static final List<StepType<?, ?>> TYPES = List.of(
            edit(
                    Step.SetDependency.class,
                    ManifestEditHandlers.DEPENDENCY,
                    named(Step.SetDependency::name),
                    DependencySteps::requirement),
            edit(PatchManifest.class, new ManifestPatches(), named(PatchManifest::name), DependencySteps::entry),
            edit(Step.PatchLockfile.class, ManifestEditHandlers.LOCKFILE, unnamed(), DependencySteps::lockfile),
            edit(Step.PatchConfig.class, ManifestEditHandlers.CONFIG, unnamed(), DependencySteps::config),
            edit(SetWaiver.class, new WaiverPlanner(), unnamed(), DependencySteps::waiver),
            task(Step.InstallDependencies.class, new DependencyInstallHandler(), unnamed(), DependencySteps::install)
                    .listed(
                            OutcomeList.INSTALLS,
                            step -> "the dependencies of " + step.manifest() + " with " + step.manager()));

    private DependencySteps() {}

    private static Stream<ChangeLine> requirement(Step.SetDependency step, boolean hunks) {
        Step.Move move = step.move();
        String detail = Stream.of(
                        "dependencies".equals(step.section()) ? null : step.section(),
                        move == null || move.packages().isEmpty() ? null : String.join(", ", move.packages()),
                        move == null || move.group() == null ? null : "group " + move.group())
                .filter(Objects::nonNull)
                .collect(Collectors.joining("; "));
        ChangeLine line = ChangeLine.of(
                        ChangeLine.Type.DEPENDENCY, step.manifest(), step.name(), step.from(), step.to())
                .withDetail(detail.isEmpty() ? null : detail);
        if (move != null) {
            line = line.withBump(move.bump()).withLink(move.link());
        }
        return Stream.of(
                move != null && move.bump() == null && move.from().equals(move.to()) ? line.asRangeOnly() : line);
    }

    private static Stream<ChangeLine> entry(PatchManifest step, boolean hunks) {
        return Stream.of(ChangeLine.of(ChangeLine.Type.DEPENDENCY, step.manifest(), step.name(), step.from(), step.to())
                .withDetail(step.section().equals("dependencies") ? null : step.section()));
    }

    private static Stream<ChangeLine> lockfile(Step.PatchLockfile step, boolean hunks) {
        Stream<ChangeLine> packages = step.changes().stream()
                .map(change -> ChangeLine.of(
                                ChangeLine.Type.LOCKED, step.path(), change.name(), change.from(), change.to())
                        .withBump(change.bump()));
        return ChangeLine.patched(
                step.path(), step.action(), packages, hunks ? step.patch().toString() : "");
    }

    private static Stream<ChangeLine> config(Step.PatchConfig step, boolean hunks) {
        Stream<ChangeLine> settings = step.changes().stream()
                .map(change ->
                        ChangeLine.of(ChangeLine.Type.SETTING, step.path(), change.key(), change.from(), change.to()));
        return ChangeLine.patched(
                step.path(), step.action(), settings, hunks ? step.patch().toString() : "");
    }

    private static Stream<ChangeLine> waiver(SetWaiver step, boolean hunks) {
        String terms = "for " + new Scope(step.packages(), step.members()) + " until " + step.expires();
        boolean adds = step.action() == Step.Action.CREATE;
        return Stream.of(ChangeLine.of(
                        ChangeLine.Type.WAIVER,
                        step.file(),
                        "waiver of " + step.rule(),
                        adds ? null : terms,
                        adds ? terms : null)
                .withDetail(step.author() + ": " + UntrustedText.quote(step.reason())));
    }

    private static Stream<ChangeLine> install(Step.InstallDependencies step, boolean hunks) {
        String scripts = step.scripts() ? "runs install scripts" : "runs no install scripts";
        return Stream.of(ChangeLine.of(
                ChangeLine.Type.INSTALL, step.manifest(), step.manager(), scripts + "; cannot be rolled back"));
    }
}
