package dev.versionx.ecosystem.cargo;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Cargo refuses a package whose targets it cannot find, but resolves without reading them. So empty files will do. */
final class CargoTargetStubs {
    private static final List<String> TARGETS = List.of("src", "src/bin", "examples", "tests", "benches");

    private CargoTargetStubs() {}

    static void lay(Path workspace, ScratchCopy scratch, CargoManifest manifest) {
        if (manifest.path().startsWith("/")) {
            return;
        } else if (!FileSnapshot.isInside(manifest.path())) {
            scratch.copy(manifest.path());
        }
        for (String targets : TARGETS) {
            String directory = FileSnapshot.join(manifest.directory(), targets);
            for (String name : names(workspace.resolve(directory), directory)) {
                String target = directory + "/" + (name.endsWith(".rs") ? name : name + "/main.rs");
                if (Files.exists(workspace.resolve(target))) {
                    scratch.write(target, "");
                }
            }
        }
    }

    private static List<String> names(Path directory, String name) {
        if (!Files.isDirectory(directory)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.map(entry -> entry.getFileName().toString()).toList();
        } catch (IOException e) {
            throw VersionxException.io("list " + name, e);
        }
    }
}
