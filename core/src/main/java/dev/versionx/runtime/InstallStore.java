package dev.versionx.runtime;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.host.DirectoryEntries;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The installs in the data directory, at {@code installs/TOOL/VERSION}. Names with a leading dot are internal. */
public final class InstallStore {
    private final Context context;

    public InstallStore(Context context) {
        this.context = context;
    }

    public Path root() {
        return context.directories().data().resolve("installs");
    }

    /** Every install, marker and removal of the tool changes this directory's entries. */
    public Path folder(String tool) {
        return root().resolve(safe(tool));
    }

    public Path directory(String tool, String version) {
        return folder(tool).resolve(safe(version));
    }

    /** One of our own files beside a version, where a plugin that empties its directory leaves it alone. */
    public Path beside(String tool, String version, String suffix) {
        return folder(tool).resolve("." + safe(version) + "." + suffix);
    }

    /** While this exists, the version is not installed, whatever its directory holds. */
    public Path marker(String tool, String version) {
        return beside(tool, version, "incomplete");
    }

    public boolean has(String tool, String version) {
        return ToolNames.isSafe(tool)
                && ToolNames.isSafe(version)
                && Files.isDirectory(directory(tool, version))
                && !Files.exists(marker(tool, version));
    }

    /** The checksum of the archive that a version was installed from. */
    public Optional<String> sha256(String tool, String version) {
        Path file = beside(tool, version, "sha256");
        return FileSnapshot.load(file, file.toString()).map(text -> text.text().strip());
    }

    public List<String> tools() {
        return names(root()).stream().sorted().toList();
    }

    /** Oldest first, with the tags that they had when the vendor was last asked. */
    public List<Offer> installed(String tool) {
        List<String> versions = ToolNames.isSafe(tool)
                ? names(folder(tool)).stream()
                        .filter(version -> has(tool, version) && !isShortcut(directory(tool, version)))
                        .toList()
                : List.of();
        return versions.isEmpty()
                ? List.of()
                : RuntimeVersions.sorted(Stream.concat(
                        known(tool).stream().filter(offer -> versions.contains(offer.version())),
                        versions.stream().map(Offer::of)));
    }

    /** The newest installed version that a request means. */
    public Optional<String> pick(RuntimeInstaller installer, String wanted) {
        return RuntimeVersions.pick(
                installer,
                wanted,
                installed(installer.id()),
                wanted.contains("!-") ? known(installer.id()) : List.of());
    }

    /** rtx links 20 to ./20.15.0. */
    private static boolean isShortcut(Path version) {
        try {
            return Files.isSymbolicLink(version)
                    && Objects.equals(
                            version.resolveSibling(Files.readSymbolicLink(version))
                                    .normalize()
                                    .getParent(),
                            version.getParent());
        } catch (IOException e) {
            throw VersionxException.io("read " + version, e);
        }
    }

    /** Where {@link #known} is kept. It is no cache, since a pin such as {@code lts} stops working without it. */
    public Path knownFile(String tool) {
        return context.directories().data().resolve("versions").resolve(safe(tool));
    }

    /** What the vendor had when it was last asked. */
    public List<Offer> known(String tool) {
        return FileSnapshot.load(knownFile(tool), knownFile(tool).toString()).stream()
                .flatMap(file -> file.text().lines())
                .map(line -> List.of(line.split(" ", -1)))
                .filter(words -> words.size() >= 2 && ToolNames.isSafe(words.get(0)))
                .map(words -> new Offer(words.get(0), words.get(1).equals("stable"), words.subList(2, words.size())))
                .toList();
    }

    public void remember(String tool, List<Offer> offers) {
        if (!offers.equals(known(tool))) {
            String text = offers.stream()
                    .map(offer -> (offer.version()
                                            + (offer.stable() ? " stable " : " prerelease ")
                                            + String.join(" ", offer.tags()))
                                    .strip()
                            + "\n")
                    .collect(Collectors.joining());
            try {
                PrivateFiles.createDirectory(context.directories().data());
                PrivateFiles.replace(knownFile(tool), text.getBytes(StandardCharsets.UTF_8));
            } catch (IOException e) {
                context.progress()
                        .report(VersionxException.io("write " + knownFile(tool), e)
                                .getMessage());
            }
        }
    }

    /** Runs the work while no other thread or process installs or removes this version. */
    public void locked(String tool, String version, Runnable work) {
        InstallLock.run(
                context,
                context.directories().data().resolve("locks").resolve(safe(tool) + "@" + safe(version)),
                tool + " " + version,
                work);
    }

    private static List<String> names(Path directory) {
        return DirectoryEntries.of(directory).stream()
                .filter(Files::isDirectory)
                .map(entry -> entry.getFileName().toString())
                .filter(ToolNames::isSafe)
                .toList();
    }

    private static String safe(String name) {
        if (!ToolNames.isSafe(name)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.quote(name) + " cannot be the name of a tool or a version",
                    "Use letters, digits and . _ + -");
        }
        return name;
    }
}
