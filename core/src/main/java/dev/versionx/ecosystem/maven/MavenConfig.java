package dev.versionx.ecosystem.maven;

import dev.versionx.files.FileSnapshot;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The options in a project's {@code .mvn/maven.config}.
 *
 * @param base the directory that holds {@code .mvn}, relative to the workspace
 */
record MavenConfig(Path workspace, String base, MavenArguments arguments) {
    /** That of the nearest directory with a {@code .mvn}, as Maven finds it. */
    static MavenConfig find(FileSnapshot files, String directory) {
        String base = directory;
        while (!base.equals(".") && !files.exists(FileSnapshot.join(base, ".mvn"))) {
            base = FileSnapshot.parent(base);
        }
        String text = files.read(FileSnapshot.join(base, ".mvn/maven.config"))
                .map(TextFile::shortText)
                .orElse("");
        return new MavenConfig(files.root(), base, MavenArguments.parse(text));
    }

    static MavenConfig none(Path workspace) {
        return new MavenConfig(workspace, ".", MavenArguments.parse(""));
    }

    String path() {
        return file("maven.config");
    }

    String file(String name) {
        return FileSnapshot.join(base, ".mvn/" + name);
    }

    /** The value of one of Maven's names for the project's top. */
    Optional<String> directoryNamed(String property) {
        return List.of("maven.multiModuleProjectDirectory", "session.rootDirectory", "session.topDirectory")
                        .contains(property)
                ? Optional.of(workspace.resolve(base).normalize().toString())
                : Optional.empty();
    }
}
