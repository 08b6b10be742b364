package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.files.FileSnapshot;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The nearest rust-toolchain file, which may lie above the workspace. It is TOML, or one line with a channel. */
record RustToolchainFile(String file, String channel, String path) {
    static Optional<RustToolchainFile> find(FileSnapshot files, String directory) {
        for (Path at = files.root().resolve(directory).normalize(); at != null; at = at.getParent()) {
            for (String name : List.of("rust-toolchain", "rust-toolchain.toml")) {
                Optional<TextFile> file =
                        files.peek(files.root().relativize(at.resolve(name)).toString());
                if (file.isPresent()) {
                    return file.map(RustToolchainFile::parse);
                }
            }
        }
        return Optional.empty();
    }

    private static RustToolchainFile parse(TextFile file) {
        String channel = file.text().strip();
        Optional<String> path = Optional.empty();
        if (file.name().endsWith(".toml") || channel.contains("=")) {
            TomlNode table = TomlNode.parse(file).at("toolchain");
            channel = table.at("channel").string().orElse("");
            path = table.at("path").string();
        }
        return new RustToolchainFile(file.name(), channel, path.orElse(channel.contains("/") ? channel : ""));
    }

    /** The compiler's version, where the channel is one. */
    Optional<String> version() {
        return Optional.of(channel.replaceFirst("-.*", "")).filter(number -> number.matches("\\d+\\.\\d+(\\.\\d+)?"));
    }

    Optional<SensitiveSetting> sensitive(Path workspace) {
        if (path.isEmpty()) {
            return Optional.empty();
        }
        String programs = CargoSensitiveSettings.fingerprint(
                List.of(path + "/bin/cargo", path + "/bin/rustc"),
                List.of(workspace.resolve(FileSnapshot.parent(file))));
        return Optional.of(new SensitiveSetting(file, "toolchain.path", programs, SensitiveSetting.Use.RESOLVE));
    }
}
