package dev.versionx.tools;

import static dev.versionx.tools.Report.Style.DIM;
import static dev.versionx.tools.Report.Style.HEADING;
import static dev.versionx.tools.Report.Style.PLAIN;

import dev.versionx.Core;
import dev.versionx.config.Config;
import dev.versionx.json.Json;
import dev.versionx.workspace.Trust;

/** The results that are a few lines, and have no pages. */
final class ShortViews {
    private ShortViews() {}

    record Settings(String workspace, Config config) {
        static Settings of(Core core) {
            return new Settings(core.root().toString(), core.config());
        }
    }

    static Report trust(Trust.Result result) {
        Report report =
                new Report().add(HEADING, result.workspace() + (result.trusted() ? " is trusted" : " is not trusted"));
        result.settings().forEach(setting -> report.add(PLAIN, "  " + setting));
        return report;
    }

    static Report settings(Settings settings) {
        Report report =
                new Report().add(DIM, "# The settings for " + settings.workspace() + ". Any other has its default.");
        Json.tree(settings.config()).forEachEntry((table, keys) -> {
            report.gap().add(HEADING, "[" + table + "]");
            keys.forEachEntry((key, value) -> report.add(PLAIN, key + " = " + TomlText.of(value)));
        });
        return report;
    }
}
