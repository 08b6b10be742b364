package dev.versionx.release;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.Step;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.release.changeset.ChangesetConfig;
import dev.versionx.release.decide.BumpLevel;
import dev.versionx.release.steps.ReleaseEditors;
import dev.versionx.text.Digest;
import dev.versionx.text.Patch;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Workspace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Plans one new changeset. */
public final class ChangesetPlanner {
    private static final int LONGEST_NAME = 40;

    private ChangesetPlanner() {}

    /** Each bump is {@code NAME=LEVEL}. With none the changeset is empty, which records that a change needs no release. */
    public static PlanProposal plan(Workspace workspace, List<String> bumps, String summary) {
        FileSnapshot files = new FileSnapshot(workspace.root());
        PackageInventory inventory = new PackageInventory(workspace);
        ReleaseSettings settings =
                new ReleaseSettings(inventory, workspace.config(".").releases(), ChangesetConfig.read(files));
        Map<String, BumpLevel> levels = new LinkedHashMap<>();
        for (String bump : bumps) {
            BumpArguments.Asked asked = BumpArguments.parse(bump, inventory, settings);
            levels.merge(
                    asked.unit().id(),
                    BumpLevel.named(asked.value())
                            .orElseThrow(() -> new VersionxException(
                                    ErrorCode.INVALID_ARGUMENT,
                                    "The bump " + UntrustedText.quote(bump) + " gives no level",
                                    "The levels are major, minor, patch and none.")),
                    BumpLevel::max);
        }
        String prose = Changelog.prose(summary).strip();
        if (prose.isEmpty() && !levels.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "A changeset needs a summary for the changelog",
                    "Give one, with --summary TEXT.");
        }
        String text = Changeset.text(levels, prose);
        String words = prose.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        String name = words.substring(0, Math.min(words.length(), LONGEST_NAME)) + "-"
                + Digest.of(text).hex().substring(0, 6);
        String path = Changeset.DIRECTORY + "/" + name.replaceAll("^-+|(?<=-)-+", "") + ".md";
        Optional<TextFile> existing = files.read(path);
        PlannedEdits edits = new PlannedEdits(files.filesRead());
        if (existing.isEmpty()) {
            edits.add(
                    ReleaseEdit.PatchChangeset.of(path, Step.Action.CREATE, Patch.between("", text, 0)),
                    ReleaseEditors.CHANGESET);
        }
        return new PlanProposal(
                PlanDraft.of(
                        Kind.CHANGESET,
                        existing.isEmpty() ? "Add " + path : "Nothing to do: " + path + " exists",
                        edits.steps(),
                        List.of()),
                edits.prerequisites());
    }
}
