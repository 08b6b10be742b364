package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Has uv or Poetry resolve a project that has no lockfile, to see whether it installs. The lockfile is not kept. */
final class UnlockedProjectCheck {
    private UnlockedProjectCheck() {}

    /** {@code attempt} resolves the manifests as they stand in a scratch copy. */
    static Resolution run(
            Context context,
            Project project,
            FileSnapshot files,
            ScratchCopy scratch,
            Resolution.Request request,
            Consumer<ScratchCopy> attempt) {
        String manifest = FileSnapshot.join(project.directory(), Pyproject.NAME);
        if (context.offline() || Command.find(context, project.manager()).isEmpty()) {
            return unchecked(
                    manifest, context.offline() ? "that needs the network" : project.manager() + " is not on PATH");
        }
        try {
            Optional<ResolverFailure> after = failure(attempt, scratch);
            if (after.isEmpty()) {
                return Resolution.NOTHING;
            }
            try (ScratchCopy original = ScratchCopy.create(context, files.root())) {
                // To add a dependency, the project is itself opened on the planned files.
                FileSnapshot onDisk = new FileSnapshot(files.root());
                files.filesRead()
                        .keySet()
                        .forEach(path -> onDisk.peek(path).ifPresent(found -> original.write(path, found.text())));
                return (request.moves().isEmpty() ? after : failure(attempt, original))
                        .map(before -> unchecked(
                                manifest,
                                "it did not resolve before the update either: "
                                        + PythonConflictExplainer.of(
                                                        context,
                                                        project,
                                                        new Resolution.Request(List.of(), null, false))
                                                .explain(before)
                                                .cause()))
                        .orElseGet(
                                () -> Resolution.refused(List.of(PythonConflictExplainer.of(context, project, request)
                                        .explain(after.get()))));
            }
        } catch (SourceBuildGuard.Needed e) {
            return unchecked(
                    manifest,
                    e.packages().isEmpty()
                            ? "a package would have to be built"
                            : UntrustedText.line(String.join(" or ", e.packages()), 200) + " would have to be built");
        } catch (UvResolver.NoPython e) {
            return unchecked(manifest, "no installed Python fits it");
        }
    }

    private static Optional<ResolverFailure> failure(Consumer<ScratchCopy> attempt, ScratchCopy scratch) {
        try {
            attempt.accept(scratch);
            return Optional.empty();
        } catch (ResolverFailure e) {
            return Optional.of(e);
        }
    }

    static Resolution unchecked(String manifest, String reason) {
        return new Resolution(
                Map.of(), List.of("Whether " + manifest + " installs was not checked, since " + reason + "."));
    }
}
