package dev.versionx.ecosystem;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.util.Optional;

/** Reads a package manager's own settings, which may hold passwords and tokens. */
public final class SettingsFiles {
    private SettingsFiles() {}

    /** A syntax error gives only its place, since the parser's own message may quote a secret. */
    public static Optional<TomlNode> toml(Path file, String name) {
        Optional<TextFile> text = FileSnapshot.load(file, name);
        try {
            return text.map(TomlNode::parse);
        } catch (VersionxException e) {
            throw new VersionxException(
                    e.code(),
                    e.getMessage().replaceFirst("(?s)(:\\d+:\\d+): .*", "$1: this is not valid TOML"),
                    e.hint());
        }
    }
}
