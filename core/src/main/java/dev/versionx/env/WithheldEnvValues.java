package dev.versionx.env;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.plan.Plan;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Values that a plan may not hold. Each is a private file under a random name, which says nothing of its content. */
final class WithheldEnvValues {
    private static final Duration KEPT = Duration.ofDays(30);

    private final Context context;
    private final Path folder;

    WithheldEnvValues(Context context) {
        this.context = context;
        this.folder = context.directories().data().resolve("held");
    }

    String hold(String value) {
        String name = UUID.randomUUID().toString();
        try {
            PrivateFiles.replace(folder.resolve(name), value.getBytes(StandardCharsets.UTF_8));
            Files.setLastModifiedTime(
                    folder.resolve(name), FileTime.from(context.clock().instant()));
            try (Stream<Path> all = Files.list(folder)) {
                long oldest = context.clock().instant().minus(KEPT).toEpochMilli();
                all.map(Path::toFile)
                        .filter(file -> file.lastModified() < oldest)
                        .forEach(java.io.File::delete);
            }
        } catch (IOException e) {
            throw VersionxException.io("write in " + folder, e);
        }
        return name;
    }

    Optional<String> get(@Nullable String name) {
        if (name == null) {
            return Optional.empty();
        } else if (!name.matches("[0-9a-f-]{36}") || !Files.isRegularFile(folder.resolve(name))) {
            throw Plan.invalid(
                    "it needs a value of [env] that this machine does not hold", "Run versionx env-vars again, here.");
        }
        try {
            return Optional.of(Files.readString(folder.resolve(name)));
        } catch (IOException e) {
            throw VersionxException.io("read " + folder.resolve(name), e);
        }
    }
}
