package dev.versionx.workspace;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigEdit;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;

/** Plans a workspace's first versionx.toml, and changes to it. */
public final class ConfigPlanner {
    private ConfigPlanner() {}

    public static PlanProposal init(Workspace workspace) {
        PlannedEdits edits = new PlannedEdits(workspace.filesRead());
        if (edits.file(Config.FILE).isPresent()) {
            return new PlanProposal(
                    PlanDraft.of(Kind.INIT, "Nothing to do: " + Config.FILE + " exists", List.of(), List.of()),
                    edits.prerequisites());
        }
        List<OpenProject> projects = workspace.allProjects();
        String found = projects.stream()
                .map(open -> "#   " + UntrustedText.line(open.manifest(), 300) + ": "
                        + open.project().manager() + ", "
                        + Wording.count(open.project().members().size(), "package") + "\n")
                .collect(Collectors.joining());
        edits.setConfig(Config.FILE, """
                [workspace]
                topology = "single"
                # Projects are found afresh each time. When this file was made, they were:
                %s# members = ["apps/*", "packages/*"]   # only these directories count
                # exclude = ["examples/*"]

                [update]
                min_age = "24h"
                ignore = []
                """.formatted(found.isEmpty() ? "#   none\n" : found));
        return new PlanProposal(
                PlanDraft.of(
                        Kind.INIT,
                        "Create " + Config.FILE + " for " + Wording.count(projects.size(), "project"),
                        edits.steps(),
                        workspace.notes()),
                edits.prerequisites());
    }

    /** With no value, the key is removed. */
    public static PlanProposal set(Path root, String path, String key, @Nullable String value) {
        Optional<TextFile> file = FileSnapshot.load(root.resolve(path), path);
        PlannedEdits edits = new PlannedEdits(Map.of(path, file));
        edits.setConfig(path, ConfigEdit.apply(file.orElse(TextFile.of(path, "")), key, value));
        String summary = (value == null ? "Remove " : "Set ") + Toml.canonicalDottedKey(key) + " in " + path;
        return new PlanProposal(
                PlanDraft.of(
                        Kind.CONFIG, edits.steps().isEmpty() ? "Nothing to change" : summary, edits.steps(), List.of()),
                edits.prerequisites());
    }
}
