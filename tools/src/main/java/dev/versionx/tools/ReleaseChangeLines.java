package dev.versionx.tools;

import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.text.Patch;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lines of a release's steps. */
final class ReleaseChangeLines {
    private static final String FOR_GOOD = "cannot be rolled back";

    private ReleaseChangeLines() {}

    static Stream<ChangeLine> of(ReleaseEdit step, boolean hunks) {
        if (step instanceof ReleaseEdit.SetVersion set) {
            String reasons = String.join("; ", set.reasons());
            return Stream.of(ChangeLine.bounded(
                    ChangeLine.Type.VERSION,
                    set.path(),
                    set.name(),
                    set.from(),
                    set.to(),
                    set.bump(),
                    reasons.isEmpty() ? null : reasons,
                    null));
        } else if (step instanceof ReleaseEdit.SetRanges set) {
            return set.changes().stream()
                    .map(range -> ChangeLine.bounded(
                            ChangeLine.Type.DEPENDENCY,
                            set.path(),
                            range.name(),
                            range.from(),
                            range.to(),
                            null,
                            range.section(),
                            null));
        } else if (step instanceof ReleaseEdit.ReplaceVersion extra) {
            ChangeLine version = ChangeLine.bounded(
                    ChangeLine.Type.SETTING, extra.path(), extra.name(), extra.from(), extra.to(), null, null, null);
            return ChangeLine.patched(
                    extra.path(),
                    Step.Action.MODIFY,
                    Stream.of(version),
                    hunks ? extra.patch().toString() : "");
        } else if (step instanceof ReleaseEdit.PatchChangelog log) {
            return prose(log.path(), log.action(), log.patch(), true);
        }
        ReleaseEdit.PatchChangeset changeset = (ReleaseEdit.PatchChangeset) step;
        return prose(
                changeset.path(),
                changeset.action(),
                changeset.patch(),
                hunks || changeset.action() != Step.Action.DELETE);
    }

    /** The text is what a reviewer must read, so it is shown without being asked for. */
    private static Stream<ChangeLine> prose(String path, Step.Action action, Patch patch, boolean shown) {
        return ChangeLine.patched(
                path,
                action,
                Stream.empty(),
                patch.toString()
                        .lines()
                        .filter(line -> shown && line.matches("(?s)[+-].*"))
                        .map(line -> UntrustedText.cut(UntrustedText.clean(line), 1200))
                        .collect(Collectors.joining("\n")));
    }

    static Stream<ChangeLine> of(ReleaseTask step) {
        if (step instanceof ReleaseTask.Commit commit) {
            return git(
                    "commit",
                    commit.branch(),
                    UntrustedText.quote(commit.message().lines().findFirst().orElse("")));
        } else if (step instanceof ReleaseTask.Tag tag) {
            return git("tag", tag.name(), tag.commit() == null ? null : "at " + UntrustedText.cut(tag.commit(), 13));
        } else if (step instanceof ReleaseTask.DropCommit drop) {
            return git("drop commit", drop.branch(), UntrustedText.cut(drop.commit(), 13));
        } else if (step instanceof ReleaseTask.DeleteTag tag) {
            return git("delete tag", tag.name(), null);
        } else if (step instanceof ReleaseTask.Push push) {
            return Stream.of(ChangeLine.bounded(
                    ChangeLine.Type.PUSH,
                    push.remote(),
                    push.branch(),
                    null,
                    null,
                    null,
                    "with " + Wording.count(push.tags().size(), "tag") + "; " + FOR_GOOD,
                    null));
        }
        ReleaseTask.Publish publish = (ReleaseTask.Publish) step;
        String how = Stream.of(
                        publish.manager() + " to " + publish.registry(),
                        publish.channel(),
                        publish.access() == null ? null : Wording.id(publish.access()))
                .filter(Objects::nonNull)
                .collect(Collectors.joining(", "));
        return Stream.of(ChangeLine.bounded(
                ChangeLine.Type.PUBLISH,
                publish.project(),
                publish.name(),
                null,
                publish.version(),
                null,
                how + "; " + FOR_GOOD,
                null));
    }

    private static Stream<ChangeLine> git(String verb, String ref, @Nullable String detail) {
        return Stream.of(ChangeLine.bounded(ChangeLine.Type.GIT, ref, verb, null, null, null, detail, null));
    }
}
