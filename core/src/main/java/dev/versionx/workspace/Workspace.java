package dev.versionx.workspace;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigFile;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.BackgroundTask;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.registry.Registry;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The projects under one top directory, as they were when it was opened, and the configuration that holds for them. */
public final class Workspace {
    private static final Pattern SAMPLES =
            Pattern.compile("(.*/)?_*(tests?|specs?|assets|examples?|samples?|templates?|benchmarks?)_*/.*");

    private final Context context;
    private final Path root;
    private final @Nullable Ecosystem only;
    private final Map<Path, Optional<ConfigFile>> configFiles = new HashMap<>();
    private final Map<String, Optional<TextFile>> ownFiles = new TreeMap<>();
    private final List<OpenProject> projects = new ArrayList<>();
    private final Map<String, VersionxException> problems = new LinkedHashMap<>();
    private final List<Skipped> skipped = new ArrayList<>();
    private final List<Unread> unread = new ArrayList<>();
    private final Map<String, Set<String>> claimedByEcosystem = new HashMap<>();
    private final Predicate<String> counts;
    private final Set<String> subtrees;
    private Http http = new Http();
    private BiFunction<Ecosystem, Registry, Registry> lens = (unused, registry) -> registry;

    /** A manifest that does not count. One that is also broken is worth a note in a plan. */
    public record Skipped(String manifest, String reason, boolean broken) {}

    /** With an ecosystem, only its projects are read. */
    public Workspace(Context context, Path root, @Nullable Ecosystem only) {
        this.context = context;
        this.root = root;
        this.only = only;
        Config config = configFile(root).map(ConfigFile::config).orElse(Config.EMPTY);
        this.counts = membership(config.layout());
        this.subtrees = config.layout().topology() != Config.Topology.SUBTREE
                ? Set.of()
                : config.layout().members() == null
                        ? config.members().keySet()
                        : Set.copyOf(new FileSnapshot(root)
                                .directories(".", config.layout().members()));
        ownFiles.put(VersionxLock.FILE, FileSnapshot.load(root.resolve(VersionxLock.FILE), VersionxLock.FILE));
        boolean deep = !WorkspaceRootFinder.isHomeOrTop(context, root);
        // The top's projects hold most members, and are read while the walk looks for others.
        try (BackgroundTask<ManifestFinder.Listing> all =
                new BackgroundTask<>(context, unused -> ManifestFinder.in(root, deep))) {
            openAll(ManifestFinder.in(root, false).manifests());
            ManifestFinder.Listing listing = all.get();
            openAll(listing.manifests().stream()
                    .filter(manifest -> manifest.contains("/"))
                    .toList());
            listing.unread().forEach(this::noteUnread);
        }
    }

    private void noteUnread(UnreadKind kind, List<String> paths) {
        List<String> counted = paths.stream()
                // The patterns of members name directories of packages, which .github is not.
                .filter(path -> path.startsWith(".") || counts(path))
                .toList();
        if (!counted.isEmpty() && (only == null || kind.belongsTo(only.id()))) {
            unread.add(new Unread(
                    kind.title(),
                    counted.stream()
                            .limit(Unread.MOST_FILES)
                            .map(path -> UntrustedText.line(path, 200))
                            .toList(),
                    counted.size()));
        }
    }

    private void openAll(List<String> manifests) {
        for (String manifest : manifests) {
            for (Ecosystem ecosystem : ManifestFinder.readers(manifest)) {
                if (!claimedBy(ecosystem).contains(manifest)
                        && counts(manifest)
                        && (only == null || only.equals(ecosystem))) {
                    context.cancellation().check();
                    open(ecosystem, manifest);
                }
            }
        }
    }

    /** The files that this ecosystem's projects hold already. */
    private Set<String> claimedBy(Ecosystem ecosystem) {
        return claimedByEcosystem.computeIfAbsent(ecosystem.id(), unused -> new HashSet<>());
    }

    private Predicate<String> membership(Config.Layout layout) {
        FileSnapshot files = new FileSnapshot(root);
        List<String> excluded = files.directories(".", layout.exclude());
        List<String> members = layout.members() == null || layout.topology() == Config.Topology.REF
                ? List.of(".")
                : files.directories(".", layout.members());
        return manifest -> FileSnapshot.parent(manifest).equals(".")
                || (manifest.startsWith(".")
                        && !ManifestFinder.readers(manifest).isEmpty())
                || (members.stream().anyMatch(member -> isBelow(manifest, member))
                        && excluded.stream().noneMatch(directory -> isBelow(manifest, directory)));
    }

    private static boolean isBelow(String path, String directory) {
        return directory.equals(".") || path.startsWith(directory + "/");
    }

    private void open(Ecosystem ecosystem, String manifest) {
        FileSnapshot files = new FileSnapshot(root);
        Optional<Project> project =
                files.attempt(() -> ecosystem.open(files, manifest)).flatMap(opened -> opened);
        if ((isNested(ecosystem, manifest) && !project.map(Project::standsAlone).orElseGet(() -> hasLockfile(files)))
                || (!files.problems().isEmpty() && isSample(manifest))) {
            files.problems().stream()
                    .filter(problem -> !problems.containsKey(problem.getMessage()))
                    .findFirst()
                    .map(problem -> new Skipped(manifest, problem.getMessage(), true))
                    .or(() -> project.map(unused -> new Skipped(
                            manifest, "it is no member of the project around it, and has no lockfile", false)))
                    .ifPresent(skipped::add);
            return;
        }
        files.problems().forEach(problem -> problems.putIfAbsent(problem.getMessage(), problem));
        project.ifPresent(opened -> {
            projects.add(new OpenProject(ecosystem, manifest, opened, files));
            Set<String> claimed = claimedBy(ecosystem);
            files.filesRead().keySet().stream()
                    .filter(path -> FileSnapshot.parent(path).equals(FileSnapshot.parent(manifest)))
                    .forEach(claimed::add);
            for (WorkspacePackage member : opened.members()) {
                claimed.add(member.manifest());
                member.dependencies()
                        .forEach(dependency -> claimed.add(dependency.site().manifest()));
            }
        });
    }

    /** The top of a subtree is a project of its own, as it is upstream. */
    private boolean isNested(Ecosystem ecosystem, String manifest) {
        return ecosystem.definesPackages()
                && !subtrees.contains(FileSnapshot.parent(manifest))
                && projects.stream()
                        .anyMatch(outer -> outer.ecosystem().equals(ecosystem)
                                && !outer.project().directory().equals(FileSnapshot.parent(manifest))
                                && isBelow(manifest, outer.project().directory()));
    }

    /** A file among another project's tests, assets or templates may only look like a manifest. */
    private boolean isSample(String manifest) {
        return SAMPLES.matcher(manifest).matches()
                && projects.stream()
                        .anyMatch(outer -> isBelow(manifest, outer.project().directory())
                                && !SAMPLES.matcher(outer.manifest()).matches());
    }

    private static boolean hasLockfile(FileSnapshot files) {
        return files.filesRead().entrySet().stream()
                .anyMatch(file -> file.getValue().isPresent() && Ecosystems.isLockfile(file.getKey()));
    }

    /** Has its updates ask registries through a client that other workspaces use too, and see them through a lens. */
    public Workspace sharing(Http shared, BiFunction<Ecosystem, Registry, Registry> through) {
        lens = through;
        http = shared;
        return this;
    }

    public Registry registry(Context shared, OpenProject open) {
        return lens.apply(open.ecosystem(), open.project().registry(shared, http));
    }

    public Path root() {
        return root;
    }

    /** Whether {@code [workspace]} lets this manifest count. One outside the workspace never does. */
    public boolean counts(String manifest) {
        return FileSnapshot.isInside(manifest) && counts.test(manifest);
    }

    /** Those that could be read. */
    public List<OpenProject> projects() {
        return List.copyOf(projects);
    }

    /** The projects, for work that must miss none: a broken manifest is an error. */
    public List<OpenProject> allProjects() {
        if (!problems.isEmpty()) {
            throw problems().get(0);
        }
        return projects();
    }

    public List<VersionxException> problems() {
        return List.copyOf(problems.values());
    }

    public List<Skipped> skipped() {
        return List.copyOf(skipped);
    }

    /** The manifests that are recognised and that no ecosystem reads. */
    public List<Unread> unread() {
        return List.copyOf(unread);
    }

    /** What a plan says of broken manifests that do not count, or of finding none at all. */
    public List<String> notes() {
        if (projects.isEmpty() && problems.isEmpty() && skipped.isEmpty()) {
            return List.of("No " + (only == null ? "" : only.id() + " ") + "manifest "
                    + (unread.isEmpty() ? "" : "that Versionx reads ") + "was found in this workspace.");
        }
        return skipped.stream()
                .filter(Skipped::broken)
                .map(file -> "Left out, as no member of the project around it: " + file.reason())
                .toList();
    }

    /** The settings for a directory of the workspace: its own versionx.toml, those above it, then the user's. */
    public Config config(String directory) {
        Stream<Path> upwards = Stream.iterate(root.resolve(directory).normalize(), Objects::nonNull, Path::getParent);
        return ConfigFile.merge(Stream.concat(
                        upwards.map(this::configFile),
                        Stream.of(load(context.directories().config().resolve(Config.USER_FILE))))
                .flatMap(Optional::stream)
                .toList());
    }

    private Optional<ConfigFile> configFile(Path directory) {
        return load(directory.resolve(Config.FILE));
    }

    private Optional<ConfigFile> load(Path file) {
        return configFiles.computeIfAbsent(file, unused -> {
            String name = (file.startsWith(root) ? root.relativize(file) : file).toString();
            Optional<TextFile> text = FileSnapshot.load(file, name);
            if (file.startsWith(root) && file.endsWith(Config.FILE) && (text.isPresent() || name.equals(Config.FILE))) {
                ownFiles.put(name, text);
            }
            return text.map(ConfigFile::new);
        });
    }

    /** Every file that was read or found absent so far: what a plan depends on. */
    public Map<String, Optional<TextFile>> filesRead() {
        Map<String, Optional<TextFile>> files = new TreeMap<>(ownFiles);
        projects.forEach(project -> project.files().filesRead().forEach(files::putIfAbsent));
        return files;
    }
}
