package dev.versionx.engine;

import static dev.versionx.step.StepSubject.named;
import static dev.versionx.step.StepSubject.unnamed;
import static dev.versionx.step.StepType.edit;
import static dev.versionx.step.StepType.task;

import dev.versionx.plan.ReleaseEdit.PatchChangelog;
import dev.versionx.plan.ReleaseEdit.PatchChangeset;
import dev.versionx.plan.ReleaseEdit.ReplaceVersion;
import dev.versionx.plan.ReleaseEdit.SetRanges;
import dev.versionx.plan.ReleaseEdit.SetVersion;
import dev.versionx.plan.ReleaseTask.Commit;
import dev.versionx.plan.ReleaseTask.DeleteTag;
import dev.versionx.plan.ReleaseTask.DropCommit;
import dev.versionx.plan.ReleaseTask.Publish;
import dev.versionx.plan.ReleaseTask.Push;
import dev.versionx.plan.ReleaseTask.Tag;
import dev.versionx.plan.Step;
import dev.versionx.release.steps.CommitHandler;
import dev.versionx.release.steps.PublishHandler;
import dev.versionx.release.steps.PushHandler;
import dev.versionx.release.steps.ReleaseEditors;
import dev.versionx.release.steps.ReleaseRemovalHandlers;
import dev.versionx.release.steps.TagHandler;
import dev.versionx.step.ChangeLine;
import dev.versionx.step.StepSubject;
import dev.versionx.step.StepType;
import dev.versionx.step.StepType.OutcomeList;
import dev.versionx.text.Patch;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Registers the steps of a release and of its undo. */
final class ReleaseSteps {
    static final List<StepType<?, ?>> TYPES = List.of(
            edit(
                    SetVersion.class,
                    ReleaseEditors.VERSION,
                    step -> List.of(new StepSubject(step.name(), false, step.ecosystem())),
                    ReleaseSteps::version),
            edit(SetRanges.class, ReleaseEditors.RANGES, unnamed(), ReleaseSteps::ranges),
            edit(ReplaceVersion.class, ReleaseEditors.EXTRA_FILE, named(ReplaceVersion::name), ReleaseSteps::extraFile),
            edit(PatchChangelog.class, ReleaseEditors.CHANGELOG, unnamed(), ReleaseSteps::changelog),
            edit(PatchChangeset.class, ReleaseEditors.CHANGESET, unnamed(), ReleaseSteps::changeset),
            task(Commit.class, new CommitHandler(), unnamed(), ReleaseSteps::commit)
                    .unlisted(),
            task(Tag.class, new TagHandler(), named(Tag::name), ReleaseSteps::tag)
                    .listed(OutcomeList.TAGS, Tag::name),
            task(Push.class, new PushHandler(), unnamed(), ReleaseSteps::push)
                    .listed(OutcomeList.PUSHED, step -> step.branch() + " to " + step.remote()),
            task(Publish.class, new PublishHandler(), named(Publish::name), ReleaseSteps::publish)
                    .listed(OutcomeList.PUBLISHED, step -> step.name() + " " + step.version()),
            task(DropCommit.class, ReleaseRemovalHandlers.COMMIT, unnamed(), ReleaseSteps::dropCommit),
            task(DeleteTag.class, ReleaseRemovalHandlers.TAG, named(DeleteTag::name), ReleaseSteps::deleteTag));

    private ReleaseSteps() {}

    private static Stream<ChangeLine> version(SetVersion step, boolean hunks) {
        String reasons = String.join("; ", step.reasons());
        return Stream.of(ChangeLine.of(ChangeLine.Type.VERSION, step.path(), step.name(), step.from(), step.to())
                .withBump(step.bump())
                .withDetail(reasons.isEmpty() ? null : reasons));
    }

    private static Stream<ChangeLine> ranges(SetRanges step, boolean hunks) {
        return step.changes().stream()
                .map(range -> ChangeLine.of(
                                ChangeLine.Type.DEPENDENCY, step.path(), range.name(), range.from(), range.to())
                        .withDetail(range.section()));
    }

    private static Stream<ChangeLine> extraFile(ReplaceVersion step, boolean hunks) {
        ChangeLine version = ChangeLine.of(ChangeLine.Type.SETTING, step.path(), step.name(), step.from(), step.to());
        return ChangeLine.patched(
                step.path(),
                Step.Action.MODIFY,
                Stream.of(version),
                hunks ? step.patch().toString() : "");
    }

    /** The text is what a reviewer must read, so it is shown without being asked for. */
    private static Stream<ChangeLine> changelog(PatchChangelog step, boolean hunks) {
        return ChangeLine.patched(step.path(), step.action(), Stream.empty(), changedLines(step.patch()));
    }

    private static Stream<ChangeLine> changeset(PatchChangeset step, boolean hunks) {
        boolean shown = hunks || step.action() != Step.Action.DELETE;
        return ChangeLine.patched(step.path(), step.action(), Stream.empty(), shown ? changedLines(step.patch()) : "");
    }

    private static String changedLines(Patch patch) {
        return patch.toString()
                .lines()
                .filter(line -> line.matches("(?s)[+-].*"))
                .map(line -> UntrustedText.cut(UntrustedText.clean(line), 1200))
                .collect(Collectors.joining("\n"));
    }

    private static Stream<ChangeLine> commit(Commit step, boolean hunks) {
        String subject = step.message().lines().findFirst().orElse("");
        return Stream.of(ChangeLine.of(ChangeLine.Type.GIT, step.branch(), "commit", UntrustedText.quote(subject)));
    }

    private static Stream<ChangeLine> tag(Tag step, boolean hunks) {
        String at = step.commit() == null ? null : "at " + UntrustedText.cut(step.commit(), 13);
        return Stream.of(ChangeLine.of(ChangeLine.Type.GIT, step.name(), "tag", at));
    }

    private static Stream<ChangeLine> dropCommit(DropCommit step, boolean hunks) {
        return Stream.of(
                ChangeLine.of(ChangeLine.Type.GIT, step.branch(), "drop commit", UntrustedText.cut(step.commit(), 13)));
    }

    private static Stream<ChangeLine> deleteTag(DeleteTag step, boolean hunks) {
        return Stream.of(ChangeLine.of(ChangeLine.Type.GIT, step.name(), "delete tag", null));
    }

    private static Stream<ChangeLine> push(Push step, boolean hunks) {
        String detail = "with " + Wording.count(step.tags().size(), "tag") + "; cannot be rolled back";
        return Stream.of(ChangeLine.of(ChangeLine.Type.PUSH, step.remote(), step.branch(), detail));
    }

    private static Stream<ChangeLine> publish(Publish step, boolean hunks) {
        String how = Stream.of(
                        step.manager() + " to " + step.registry(),
                        step.channel(),
                        step.access() == null ? null : Wording.id(step.access()))
                .filter(Objects::nonNull)
                .collect(Collectors.joining(", "));
        return Stream.of(ChangeLine.of(ChangeLine.Type.PUBLISH, step.project(), step.name(), null, step.version())
                .withDetail(how + "; cannot be rolled back"));
    }
}
