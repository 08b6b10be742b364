package dev.versionx.release.steps;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigFile;
import dev.versionx.config.ReleaseConfig;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The other files that a repository says hold a version. Only these can be the target of {@code replace_version}. */
public final class ExtraVersionFiles {
    public static final String RELEASE_PLEASE = "release-please-config.json";

    private ExtraVersionFiles() {}

    /** Those that release-please's config gives the package in this directory. A leading slash there means the top. */
    public static List<String> ofReleasePlease(JsonDocument config, String directory) {
        JsonDocument own = config.at("packages", directory);
        JsonDocument list =
                own.at("extra-files").exists() || !own.exists() ? own.at("extra-files") : config.at("extra-files");
        return list.children().values().stream()
                .flatMap(entry -> entry.text().or(() -> entry.at("path").text()).stream())
                .map(path -> path.startsWith("/")
                        ? FileSnapshot.join(".", path.substring(1))
                        : FileSnapshot.join(directory, path))
                .filter(FileSnapshot::isInside)
                .toList();
    }

    static boolean isNamed(Path root, String path) {
        FileSnapshot files = new FileSnapshot(root);
        ReleaseConfig config = files.read(Config.FILE)
                .map(file -> new ConfigFile(file).config().releases())
                .orElse(ReleaseConfig.EMPTY);
        return Stream.concat(
                                config.extraFiles().stream(),
                                config.packages().values().stream().flatMap(own -> own.extraFiles().stream()))
                        .anyMatch(named -> FileSnapshot.join(".", named).equals(path))
                || files.read(RELEASE_PLEASE).map(JsonDocument::parse).stream()
                        .anyMatch(json -> json.at("packages").children().keySet().stream()
                                .anyMatch(directory ->
                                        ofReleasePlease(json, directory).contains(path)));
    }
}
