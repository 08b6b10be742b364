package dev.versionx.workspace;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.ecosystem.ResolvableProject;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Context;
import dev.versionx.text.Digest;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A project, with the manifest that it was opened at and the files that were read for it. */
public record OpenProject(Ecosystem ecosystem, String manifest, Project project, FileSnapshot files) {
    /** Opens the packages at a manifest, with the planned files in place of the workspace's own. A broken member is an error. */
    public static Optional<OpenProject> open(Path root, String manifest, Map<String, TextFile> planned) {
        return Ecosystems.ofManifest(manifest).flatMap(ecosystem -> open(ecosystem, root, manifest, planned));
    }

    /** The same, for any of the ecosystems that read the file. */
    public static Optional<OpenProject> open(
            Ecosystem ecosystem, Path root, String manifest, Map<String, TextFile> planned) {
        FileSnapshot files = new FileSnapshot(root, planned);
        Optional<OpenProject> opened =
                ecosystem.open(files, manifest).map(project -> new OpenProject(ecosystem, manifest, project, files));
        if (!files.problems().isEmpty()) {
            throw files.problems().get(0);
        }
        return opened;
    }

    public OpenProject with(Map<String, TextFile> planned) {
        return open(ecosystem, files.root(), manifest, planned).orElseThrow();
    }

    /** Tells it from the workspace's other projects, which may have the same manifest. */
    public String key() {
        return manifest + " " + ecosystem.id();
    }

    public Path directory() {
        return files.root().resolve(project.directory()).normalize();
    }

    /** One digest of every manifest and lockfile. */
    public Digest inputs() {
        return Digest.of(files.filesRead().entrySet().stream()
                .flatMap(entry -> entry.getValue().map(file -> entry.getKey() + " " + file.digest() + "\n").stream())
                .collect(Collectors.joining()));
    }

    /** Runs the package manager on a scratch copy that holds the planned files. */
    public Resolution resolve(Context context, Map<String, TextFile> planned, Resolution.Request request) {
        if (!(project instanceof ResolvableProject resolvable)) {
            return Resolution.NOTHING;
        }
        context.progress().report("Resolving " + manifest + " with " + project.manager());
        try (ScratchCopy scratch = ScratchCopy.create(context, files.root())) {
            files.filesRead()
                    .forEach((path, file) -> Optional.ofNullable(planned.get(path))
                            .or(() -> file)
                            .ifPresent(present -> {
                                if (present.charset().name().startsWith("UTF-")) {
                                    scratch.write(path, present.text());
                                } else {
                                    scratch.write(path, present.bytes());
                                }
                            }));
            Resolution resolution = resolvable.resolve(context, scratch, request);
            if (request.goal() == Resolution.Goal.SYNC
                    && !resolution.conflicts().isEmpty()) {
                throw unresolvable(resolution.conflicts());
            }
            resolution.lockfiles().forEach((path, text) -> {
                if (scratch.isNamedIn(text)) {
                    throw new VersionxException(
                            ErrorCode.TOOL_FAILED,
                            project.manager() + " wrote an absolute path into " + path + ", and a plan cannot hold one",
                            "Make the manifest's local dependencies relative.");
                }
            });
            return resolution;
        }
    }

    /** The error for manifests that do not resolve. */
    public VersionxException unresolvable(List<ResolutionConflict> conflicts) {
        return new VersionxException(
                ErrorCode.TOOL_FAILED,
                project.manager() + " cannot resolve " + manifest + ", and nothing was changed:\n"
                        + UntrustedText.block(conflicts.stream()
                                .map(ResolutionConflict::cause)
                                .distinct()
                                .collect(Collectors.joining("\n"))),
                "Change the requirements that it names, and run the command again.");
    }
}
