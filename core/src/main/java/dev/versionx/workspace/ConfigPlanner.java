package dev.versionx.workspace;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigEdit;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.plan.Draft;
import dev.versionx.plan.Kind;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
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

    public static Proposal init(Workspace workspace) {
        Edits edits = new Edits(workspace.filesRead());
        if (edits.file(Config.FILE).isPresent()) {
            return new Proposal(
                    Draft.of(Kind.INIT, "Nothing to do: " + Config.FILE + " exists", List.of(), List.of()),
                    edits.prerequisites());
        }
        List<OpenProject> projects = workspace.allProjects();
        String found = projects.stream()
                .map(open -> "#   " + Untrusted.line(open.manifest(), 300) + ": "
                        + open.project().manager() + ", "
                        + Words.count(open.project().members().size(), "package") + "\n")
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
        return new Proposal(
                Draft.of(
                        Kind.INIT,
                        "Create " + Config.FILE + " for " + Words.count(projects.size(), "project"),
                        edits.steps(),
                        workspace.notes()),
                edits.prerequisites());
    }

    /** With no value, the key is removed. */
    public static Proposal set(Path root, String path, String key, @Nullable String value) {
        Optional<TextFile> file = Snapshot.load(root.resolve(path), path);
        Edits edits = new Edits(Map.of(path, file));
        edits.setConfig(path, ConfigEdit.apply(file.orElse(TextFile.of(path, "")), key, value));
        String summary = (value == null ? "Remove " : "Set ") + Toml.canonicalDottedKey(key) + " in " + path;
        return new Proposal(
                Draft.of(
                        Kind.CONFIG, edits.steps().isEmpty() ? "Nothing to change" : summary, edits.steps(), List.of()),
                edits.prerequisites());
    }
}
