package dev.versionx.release.changeset;

import dev.versionx.config.ReleaseConfig;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.release.decide.BumpLevel;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Optional;

/** {@code .changeset/config.json}, with the defaults of changesets. Keys that Versionx has no use for are ignored. */
public record ChangesetConfig(JsonDocument json) {
    public static final String FILE = Changeset.DIRECTORY + "/config.json";

    private static final String EXPERIMENTAL = "___experimentalUnsafeOptions_WILL_CHANGE_IN_PATCH";

    public static ChangesetConfig read(FileSnapshot files) {
        return new ChangesetConfig(files.read(FILE)
                .map(JsonDocument::parse)
                .orElseGet(() -> JsonDocument.absent(TextFile.of(FILE, ""), "")));
    }

    public boolean exists() {
        return json.exists();
    }

    /** The patterns of each {@code fixed} or {@code linked} group. */
    public List<List<String>> groups(String key) {
        JsonDocument groups = json.at(key);
        if (groups.exists() && groups.type() != JsonDocument.Type.ARRAY) {
            throw groups.error(
                    key + " must be an array of arrays of names, but is " + UntrustedText.line(groups.source(), 60));
        }
        return groups.children().values().stream().map(JsonDocument::strings).toList();
    }

    public List<String> ignore() {
        return json.at("ignore").strings();
    }

    public ReleaseConfig.Reach privatePackages() {
        JsonDocument setting = json.at("privatePackages");
        if (is(setting, "false") || is(setting.at("version"), "false")) {
            return ReleaseConfig.Reach.SKIP;
        }
        return !exists() || is(setting.at("tag"), "true") ? ReleaseConfig.Reach.TAG : ReleaseConfig.Reach.VERSION;
    }

    public boolean writesChangelogs() {
        return !is(json.at("changelog"), "false");
    }

    /** The module that would write changelogs, where it is not the built-in one. */
    public Optional<String> changelogModule() {
        JsonDocument setting = json.at("changelog");
        return setting.at("0")
                .text()
                .or(setting::text)
                .filter(module -> !List.of("false", "@changesets/cli/changelog", "@changesets/changelog-git")
                        .contains(module));
    }

    public BumpLevel rangesFrom() {
        return choice(json.at("updateInternalDependencies"), "patch", "minor")
                .flatMap(BumpLevel::named)
                .orElse(BumpLevel.PATCH);
    }

    public boolean workspaceProtocolOnly() {
        return is(json.at("bumpVersionsWithWorkspaceProtocolOnly"), "true");
    }

    public boolean raisesPeers() {
        return !is(json.at(EXPERIMENTAL, "onlyUpdatePeerDependentsWhenOutOfRange"), "true");
    }

    public boolean alwaysReleasesUsers() {
        return choice(json.at(EXPERIMENTAL, "updateInternalDependents"), "out-of-range", "always")
                .equals(Optional.of("always"));
    }

    /** Restricted is npm's own default for a scope, and an error without one, so only public is passed on. */
    public Optional<ReleaseTask.Visibility> access() {
        return choice(json.at("access"), "public", "restricted", "private")
                .filter("public"::equals)
                .map(unused -> ReleaseTask.Visibility.PUBLIC);
    }

    static Optional<String> choice(JsonDocument setting, String... choices) {
        Optional<String> value = setting.string();
        if (value.isPresent() && !List.of(choices).contains(value.get())) {
            throw setting.error(setting.key() + " is " + UntrustedText.quote(value.get()) + ", and must be "
                    + String.join(" or ", choices));
        }
        return value;
    }

    private static boolean is(JsonDocument setting, String literal) {
        return setting.source().equals(literal);
    }
}
