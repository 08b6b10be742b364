package dev.versionx.release.steps;

import dev.versionx.error.VersionxException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The bytes that a plan wrote, from before git's hooks ran. */
record WrittenFiles(Map<Path, byte[]> contents) {
    static WrittenFiles of(Path root, List<String> paths) {
        Map<Path, byte[]> contents = new HashMap<>();
        paths.stream().map(root::resolve).forEach(file -> read(file).ifPresent(bytes -> contents.put(file, bytes)));
        return new WrittenFiles(contents);
    }

    boolean areIntact() {
        return altered().findAny().isEmpty();
    }

    void restore() {
        for (Map.Entry<Path, byte[]> file : altered().toList()) {
            try {
                Files.write(file.getKey(), file.getValue());
            } catch (IOException e) {
                throw VersionxException.io("write " + file.getKey(), e);
            }
        }
    }

    private Stream<Map.Entry<Path, byte[]>> altered() {
        return contents.entrySet().stream()
                .filter(file ->
                        !Arrays.equals(file.getValue(), read(file.getKey()).orElse(null)));
    }

    private static Optional<byte[]> read(Path file) {
        try {
            return Files.isRegularFile(file) ? Optional.of(Files.readAllBytes(file)) : Optional.empty();
        } catch (IOException e) {
            throw VersionxException.io("read " + file, e);
        }
    }
}
