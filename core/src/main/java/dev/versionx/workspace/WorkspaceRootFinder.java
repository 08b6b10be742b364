package dev.versionx.workspace;

import dev.versionx.config.Config;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Project;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.Git;
import dev.versionx.host.Context;
import dev.versionx.host.DirectoryEntries;
import dev.versionx.host.PrivateFiles;
import dev.versionx.plan.Root;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the top of the workspace that a directory belongs to. */
public final class WorkspaceRootFinder {
    private WorkspaceRootFinder() {}

    /**
     * The nearest versionx.toml with a {@code [workspace]}. Else the nearest manifest, or the package manager's
     * workspace that has it as a member. Else the top of the git repository, or the directory itself. The search never
     * leaves a repository, and never climbs into the home directory or {@code /}.
     */
    public static Path locate(Context context) {
        Path start = real(context.cwd());
        List<Path> upwards = new ArrayList<>(List.of(start));
        for (Path at = start;
                !Git.isTop(at)
                        && !isHomeOrTop(context, at)
                        && !isHomeOrTop(context, at.resolve("..").normalize()); ) {
            at = at.resolve("..").normalize();
            upwards.add(at);
        }
        Path last = upwards.get(upwards.size() - 1);
        Optional<Path> marked = upwards.stream()
                .filter(WorkspaceRootFinder::declaresWorkspace)
                .findFirst()
                .or(() -> outermostOwner(upwards));
        if (marked.isEmpty() && isHomeOrTop(context, start)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    start + " is not a project",
                    "Name the project's directory with --cwd, or with a tool's cwd argument.");
        }
        return marked.orElse(Git.isTop(last) ? last : start);
    }

    /** One of the user's own directories, created if need be. */
    public static Path named(Context context, Root root) {
        Path directory = switch (root) {
            case WORKSPACE -> locate(context);
            case CONFIG -> context.directories().config();
            case DATA -> context.directories().data();
            case HOME ->
                context.directories()
                        .home()
                        .orElseThrow(
                                () -> new VersionxException(ErrorCode.CONFIG_INVALID, "HOME is not set", "Set HOME."));
        };
        try {
            return real(PrivateFiles.createDirectory(directory));
        } catch (IOException e) {
            throw VersionxException.io("create " + directory, e);
        }
    }

    public static boolean isHomeOrTop(Context context, Path directory) {
        return directory.getParent() == null
                || context.directories()
                        .home()
                        .filter(Files::isDirectory)
                        .map(WorkspaceRootFinder::real)
                        .equals(Optional.of(real(directory)));
    }

    /** With links resolved. One that does not exist is an error. */
    public static Path real(Path directory) {
        if (!Files.isDirectory(directory)) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "There is no directory " + UntrustedText.quote(directory.toString()),
                    "Check --cwd, or the tool's cwd argument.");
        }
        try {
            return directory.toRealPath();
        } catch (IOException e) {
            throw VersionxException.io("enter " + directory, e);
        }
    }

    private static boolean declaresWorkspace(Path directory) {
        Path file = directory.resolve(Config.FILE);
        return FileSnapshot.load(file, file.toString())
                .filter(text -> TomlNode.parse(text).at("workspace").exists())
                .isPresent();
    }

    private static Optional<Path> outermostOwner(List<Path> upwards) {
        Path owner = null;
        for (Path directory : upwards) {
            if (owner == null
                    ? !manifestsIn(directory).isEmpty() || Files.exists(directory.resolve(Config.FILE))
                    : claims(directory, owner)) {
                owner = directory;
            }
        }
        return Optional.ofNullable(owner);
    }

    /** A broken manifest above claims its own kind, so that its fault is reported and no member is planned alone. */
    private static boolean claims(Path directory, Path inner) {
        String member = directory.relativize(inner).toString();
        List<Ecosystem> kinds = manifestsIn(inner).stream()
                .flatMap(name -> Ecosystems.ofManifest(name).stream())
                .toList();
        return manifestsIn(directory).stream().anyMatch(manifest -> {
            FileSnapshot files = new FileSnapshot(directory);
            Optional<Project> project = Ecosystems.ofManifest(manifest)
                    .filter(kinds::contains)
                    .flatMap(ecosystem -> files.attempt(() -> ecosystem.open(files, manifest)))
                    .flatMap(opened -> opened);
            return project.isEmpty()
                    ? !files.problems().isEmpty()
                    : project.get().members().stream()
                                    .anyMatch(candidate -> candidate.directory().equals(member))
                            || files.problems().stream()
                                    .anyMatch(problem -> problem.getMessage().startsWith(member + "/"));
        });
    }

    private static List<String> manifestsIn(Path directory) {
        // A directory that we may pass through but not list holds no project of ours.
        return DirectoryEntries.ifReadable(directory).stream()
                .map(entry -> entry.getFileName().toString())
                .filter(name -> Ecosystems.ofManifest(name).isPresent())
                .toList();
    }
}
