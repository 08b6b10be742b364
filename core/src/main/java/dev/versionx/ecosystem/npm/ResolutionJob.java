package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.version.SemVer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One resolution of a project in a scratch copy: what was asked, and what a reviewer should be told. */
final class ResolutionJob {
    private final Context context;
    private final ScratchCopy scratch;
    private final NpmProject project;
    private final NpmProjectRoot root;
    private final List<PackageJson> manifests;
    private final Resolution.Request request;
    private final RegistryAccess access;
    private final Http http = new Http();
    private final Set<String> notes = new LinkedHashSet<>();

    /** A run of the package manager that failed. */
    static final class Refused extends RuntimeException {
        private final String command;
        private final transient Command.Result result;

        Refused(String command, Command.Result result) {
            this.command = command;
            this.result = result;
        }

        String command() {
            return command;
        }

        Command.Result result() {
            return result;
        }
    }

    ResolutionJob(Context context, ScratchCopy scratch, NpmProject project, Resolution.Request request) {
        this.context = context;
        this.scratch = scratch;
        this.project = project;
        this.root = project.client().root();
        this.manifests = List.copyOf(project.manifests().values());
        this.request = request;
        this.access = project.client().access(context);
    }

    Context context() {
        return context;
    }

    /** As it is in the workspace, before the plan's edits. */
    NpmProject project() {
        return project;
    }

    NpmProjectRoot root() {
        return root;
    }

    ScratchCopy scratch() {
        return scratch;
    }

    RegistryAccess access() {
        return access;
    }

    /** As they are in the workspace, before the plan's edits. */
    List<PackageJson> manifests() {
        return manifests;
    }

    /** The moves that the lockfile will show. A peer that nothing installs has no version there to move. */
    List<Resolution.Move> moves() {
        return request.moves().stream()
                .filter(move -> move.dependency().requirement() instanceof NpmRequirement)
                .filter(move -> move.dependency().locked() != null
                        || !move.dependency().site().section().equals(PackageJson.PEERS))
                .toList();
    }

    Resolution.Goal goal() {
        return request.goal();
    }

    boolean isTrusted() {
        return request.trusted();
    }

    List<String> unlocked() {
        return request.unlocked();
    }

    /** Otherwise the question is only whether the manifests resolve. */
    boolean changesVersions() {
        return !moves().isEmpty() || !unlocked().isEmpty() || goal() == Resolution.Goal.REFRESH;
    }

    /** The project as the scratch copy has it now. */
    NpmProject result() {
        FileSnapshot files = new FileSnapshot(scratch.path("."), Map.of(root.lockfilePath(), lockfile()));
        String top = files.exists(root.manifest().path()) ? root.manifest().path() : root.path(Pnpm.WORKSPACE);
        NpmProject result = new NpmProject(PackageManagerDetector.at(files, top).orElseThrow());
        if (!files.problems().isEmpty()) {
            throw files.problems().get(0);
        }
        return result;
    }

    /** An empty lockfile marks a project's top for Berry, and the others would take it for a broken one. */
    void discardLockfile() {
        if (project.client() instanceof YarnBerry) {
            write(root.lockfileName(), "");
        } else {
            delete(root.lockfileName());
        }
    }

    /** Removes a file, if it is there, at a path that is relative to the project. */
    void delete(String relative) {
        try {
            Files.deleteIfExists(scratch.path(root.path(relative)));
        } catch (IOException e) {
            throw VersionxException.io("remove the scratch copy of " + relative, e);
        }
    }

    /** What a registry has of a package, read with the dependencies that are wanted. It is empty where that cannot be had. */
    Optional<Packument> lookUp(Context shared, String name, BiPredicate<SemVer, String> dependencies) {
        try {
            return NpmRequirement.parse(name, "*")
                    .map(valid -> PackumentFetcher.fetch(
                            shared, http, access, name, body -> Packument.parse(body, dependencies)));
        } catch (VersionxException e) {
            shared.cancellation().check();
            return Optional.empty();
        }
    }

    /** Whether a requirement is one of our pins, which a reader never wrote. */
    boolean isPin(String name, String range) {
        return moves().stream()
                .anyMatch(move -> move.dependency().packageName().equals(name)
                        && move.to().toString().equals(range));
    }

    /** The requirement on exactly the version that a move must end at. */
    static String pin(Resolution.Move move) {
        return ((NpmRequirement) move.dependency().requirement()).prefix() + move.to();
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

    /** Copies a patch or a tarball. A name that a package manager would read as settings is neither. */
    void copyData(String path) {
        if (!FileSnapshot.fileName(path).matches("(?i)\\..*|pnpm-workspace\\.ya?ml|pnpmfile\\..*|bunfig\\.toml")) {
            copy(path);
        }
    }

    /** Copies the files that a patchedDependencies object names. */
    void copyPatches(JsonDocument patched) {
        patched.entries().forEach(patch -> patch.text().ifPresent(path -> copyData(root.path(path))));
    }

    /** Copies a directory with its modes and links, unless that would take the project along. */
    void copyTree(String path) {
        Path source = root.files().root().resolve(path).normalize();
        if (path.startsWith("/")
                || !Files.isDirectory(source)
                || root.location().startsWith(source)) {
            return;
        }
        try (Stream<Path> entries = Files.walk(source)) {
            for (Path entry : entries.toList()) {
                Path copy = scratch.path(path).resolve(source.relativize(entry));
                if (Files.notExists(copy, LinkOption.NOFOLLOW_LINKS)) {
                    Files.createDirectories(copy.getParent());
                    Files.copy(entry, copy, LinkOption.NOFOLLOW_LINKS, StandardCopyOption.COPY_ATTRIBUTES);
                }
            }
        } catch (IOException e) {
            throw VersionxException.io("copy " + path, e);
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
            throw new Refused(command, result);
        }
    }

    /** The cut-off as an age in whole units. Where the program has no option for it, the plan says so. */
    Optional<Long> minimumAge(Duration unit, boolean supported, String program) {
        if (!supported) {
            noteNoCutOff(program);
        }
        // Rounding down drops the seconds that planning has taken so far.
        return cutOff().filter(date -> supported)
                .map(date -> Math.max(
                        1, Duration.between(date, context.clock().instant()).dividedBy(unit)));
    }

    void noteNoCutOff(String program) {
        cutOff().ifPresent(date ->
                note(program + " has no cut-off date, so the minimum age does not reach transitive dependencies."));
    }

    /** Notes a program that is not the very one that package.json names. */
    void uses(String name, SemVer version) {
        root.declaredVersion()
                .filter(declared -> !declared.equals(version))
                .ifPresent(declared -> note(name + " " + version + " resolved " + root.lockfilePath()
                        + ", though packageManager names " + declared + "."));
    }

    /** The lockfile with each move's final requirement at those of its {@code places} that hold its pin. */
    String unpinned(
            TextFile lockfile, Function<Resolution.Move, Stream<JsonDocument>> places, UnaryOperator<String> spelling) {
        Map<Integer, Splice> splices = new HashMap<>();
        moves().stream()
                // Of a peer range and another on the same package, a lockfile with one place for both records the
                // other.
                .sorted(Comparator.comparing(
                        move -> move.dependency().site().section().equals(PackageJson.PEERS)))
                .forEach(move -> places.apply(move)
                        .filter(place -> place.scalar().equals(pin(move)))
                        .forEach(place -> splices.putIfAbsent(
                                place.start(),
                                new Splice(place.start(), place.end(), spelling.apply(move.requirement())))));
        return Splice.applyAll(lockfile.text(), splices.values());
    }
}
