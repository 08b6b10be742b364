package dev.versionx.fleet;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.Git;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.host.Context;
import dev.versionx.host.DirectoryEntries;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.Digest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds inherited fleets that no {@code [fleets]} table declares, by searching nearby directories. Only a sync run by a
 * person searches; later commands use the address that it stored.
 */
public final class FleetLocator {
    private FleetLocator() {}

    /** Notes the fleet whose operations repository this is, if it is one. */
    public static void introduce(Context context, Path directory) {
        if (Git.isTop(directory)) {
            FleetFile.in(directory, FleetFile.NAME)
                    .ifPresent(fleet -> remember(context, fleet.name(), addressOf(context, directory)));
        }
    }

    /** Looks above, in and beside {@code near} for each fleet that {@code heir} inherits and that is not known yet. */
    public static void find(Context context, Path heir, Path near) {
        Set<String> known =
                FleetSource.all(context, heir).stream().map(FleetSource::name).collect(Collectors.toSet());
        for (String name : InheritedFleet.names(heir)) {
            if (known.contains(name)) {
                continue;
            }
            List<Path> found = around(near)
                    .filter(directory -> holds(directory, name))
                    .distinct()
                    .sorted()
                    .toList();
            List<String> addresses = found.stream()
                    .map(directory -> addressOf(context, directory))
                    .toList();
            if (addresses.stream().map(MemberRemotes::plain).distinct().count() > 1) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "Several repositories call themselves the fleet " + name + ": "
                                + RepositoryChecks.some(
                                        found.stream().map(Path::toString).toList()),
                        "Run versionx fleet sync in the right one, or give its address under [fleets].");
            }
            addresses.stream().findFirst().ifPresent(address -> remember(context, name, address));
        }
    }

    static Optional<DeclaredMember> recall(Context context, String name) {
        return FileSnapshot.load(file(context, name), name)
                .map(text -> new DeclaredMember(name, text.text().strip(), null, null));
    }

    private static Stream<Path> around(Path directory) {
        return Stream.of(
                        Stream.iterate(directory, Objects::nonNull, Path::getParent),
                        inside(directory),
                        inside(directory.getParent()))
                .flatMap(paths -> paths);
    }

    private static Stream<Path> inside(@Nullable Path directory) {
        return directory == null ? Stream.empty() : DirectoryEntries.ifReadable(directory).stream();
    }

    /** A neighbour's broken file is not this workspace's fault. */
    private static boolean holds(Path directory, String name) {
        return Files.isRegularFile(directory.resolve(FleetFile.NAME))
                && Git.isTop(directory)
                && new FileSnapshot(directory)
                        .attempt(() -> FleetFile.in(directory, FleetFile.NAME))
                        .flatMap(fleet -> fleet)
                        .filter(fleet -> fleet.name().equals(name))
                        .isPresent();
    }

    /** Its origin, where it has one: a pin to a commit that was never pushed would serve nobody else. */
    private static String addressOf(Context context, Path checkout) {
        return DeclaredMember.resolved(
                new GitRepository(context, checkout).config("remote.origin.url").orElse("."), checkout);
    }

    private static void remember(Context context, String name, String address) {
        try {
            PrivateFiles.replace(file(context, name), address.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw VersionxException.io("write " + file(context, name), e);
        }
    }

    private static Path file(Context context, String name) {
        return context.directories()
                .data()
                .resolve("fleets/found")
                .resolve(Digest.of(name).hex());
    }
}
