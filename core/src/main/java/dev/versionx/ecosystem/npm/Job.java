package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Scratch;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** One resolution of a project in a scratch copy: what was asked, and what a reviewer should be told. */
final class Job {
    private final Context context;
    private final Scratch scratch;
    private final Root root;
    private final List<Manifest> manifests;
    private final Resolution.Request request;
    private final Access access;
    private final Set<String> notes = new LinkedHashSet<>();

    Job(Context context, Scratch scratch, Client client, List<Manifest> manifests, Resolution.Request request) {
        this.context = context;
        this.scratch = scratch;
        this.root = client.root();
        this.manifests = manifests;
        this.request = request;
        this.access = client.access(context);
    }

    Context context() {
        return context;
    }

    Scratch scratch() {
        return scratch;
    }

    Access access() {
        return access;
    }

    /** As they are in the workspace, before the plan's edits. */
    List<Manifest> manifests() {
        return manifests;
    }

    /** The moves that the lockfile will show. A peer that nothing installs has no version there to move. */
    List<Resolution.Move> moves() {
        return request.moves().stream()
                .filter(move -> move.dependency().requirement() instanceof Spec)
                .filter(move -> move.dependency().locked() != null
                        || !move.dependency().site().section().equals(Manifest.PEERS))
                .toList();
    }

    /** The requirement on exactly the version that a move must end at. */
    static String pin(Resolution.Move move) {
        return ((Spec) move.dependency().requirement()).prefix() + move.to();
    }

    /** The earlier of the request's and the package manager's own, since the option that we pass replaces the latter. */
    Optional<Instant> cutOff() {
        return Optional.ofNullable(request.cutOff())
                .map(asked -> access.cutOff().filter(asked::isAfter).orElse(asked));
    }

    Path directory() {
        return scratch.path(root.directory());
    }

    /** Writes a file at a path that is relative to the project. */
    void write(String relative, String text) {
        scratch.write(root.path(relative), text);
    }

    /** Copies the project's files that a setting's value names, keeping programs executable. */
    void copyNamedIn(String value) {
        for (String word : value.split("[\\s=]+", -1)) {
            if (word.matches("[\\w.@][\\w.@/+%~-]{0,200}") && Snapshot.isInside(root.path(word))) {
                copy(root.path(word));
            }
        }
    }

    /** Copies a file of the workspace, unless the scratch copy has it already. */
    void copy(String path) {
        if (Files.notExists(scratch.path(path))) {
            scratch.copy(path);
            if (Files.isExecutable(root.files().root().resolve(path)) && Files.isRegularFile(scratch.path(path))) {
                scratch.path(path).toFile().setExecutable(true);
            }
        }
    }

    TextFile lockfile() {
        return scratch.read(root.lockfilePath())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.TOOL_FAILED,
                        "The package manager wrote no " + root.lockfilePath(),
                        "Check that its settings do not turn the lockfile off."));
    }

    void note(String note) {
        notes.add(note);
    }

    List<String> notes() {
        return List.copyOf(notes);
    }

    void check(String command, Command.Result result) {
        if (!result.succeeded()) {
            throw Resolution.failure(command, result, scratch);
        }
    }

    /**
     * Lets a package manager that runs on Node start git and nothing else. Several of them build a git dependency in
     * order to read it, whatever they were told about scripts.
     */
    Command guarded(Command command, String git) {
        Path guard = scratch.aside("guard.cjs");
        try (InputStream source = Objects.requireNonNull(Job.class.getResourceAsStream("guard.cjs"))) {
            Files.copy(source, guard, StandardCopyOption.REPLACE_EXISTING);
        } catch (IOException e) {
            throw VersionxException.io("write " + guard, e);
        }
        String option = " --require \"" + guard.toString().replaceAll("[\\\\\"]", "\\\\$0") + '"';
        return command.env("NODE_OPTIONS", context.variable("NODE_OPTIONS").orElse("") + option)
                .env("VERSIONX_GIT", git);
    }
}
