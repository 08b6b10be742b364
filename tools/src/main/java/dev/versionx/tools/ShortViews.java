package dev.versionx.tools;

import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;

import dev.versionx.Core;
import dev.versionx.config.Config;
import dev.versionx.json.Json;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.view.TomlValueText;
import dev.versionx.workspace.Trust;

/** The results that are a few lines, and have no pages. */
final class ShortViews {
    private ShortViews() {}

    record Settings(String workspace, Config config) {
        static Settings of(Core core) {
            return new Settings(core.root().toString(), core.config());
        }
    }

    static StyledText trust(Trust.Result result) {
        StyledText report = new StyledText()
                .add(HEADING, result.workspace() + (result.trusted() ? " is trusted" : " is not trusted"));
        result.settings().forEach(setting -> report.add(PLAIN, "  " + setting));
        return report;
    }

    static StyledText settings(Settings settings) {
        StyledText report = new StyledText()
                .add(DIM, "# The settings for " + settings.workspace() + ". Any other has its default.");
        Json.tree(settings.config()).forEachEntry((table, keys) -> {
            report.gap().add(HEADING, "[" + table + "]");
            keys.forEachEntry((key, value) -> report.add(PLAIN, key + " = " + TomlValueText.of(value)));
        });
        return report;
    }
}
