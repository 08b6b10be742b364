package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.DependencyInstaller;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.ecosystem.ResolvableProject;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.registry.Registry;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.SemVer;
import dev.versionx.version.VersionConstraint;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A package.json with its workspaces, and the package manager that looks after them. */
final class NpmProject implements ResolvableProject {
    private final PackageManager client;
    private final NpmProjectRoot root;
    private final Map<String, PackageJson> manifests = new LinkedHashMap<>();
    private final Optional<JsLockfile> lockfile;
    private final NpmPackageReader reader;
    private final List<WorkspacePackage> members;
    private final Memo<Class<?>, Object> derived = new Memo<>();
    private final Memo<Boolean, List<ResolutionConflict>> conflictsBefore = new Memo<>();

    NpmProject(PackageManager client) {
        this.client = client;
        this.root = client.root();
        FileSnapshot files = root.files();
        if (files.exists(root.manifest().path())) {
            manifests.put(root.manifest().path(), root.manifest());
        }
        addMembers(root.directory(), client.memberPatterns());
        this.lockfile = root.lockfile().flatMap(file -> files.attempt(() -> PackageManagerDetector.read(file)));
        this.reader = new NpmPackageReader(client, List.copyOf(manifests.values()), lockfile);
        this.members = manifests.values().stream()
                .flatMap(manifest -> files.attempt(() -> reader.describe(manifest)).stream())
                .toList();
    }

    private void addMembers(String base, List<String> patterns) {
        FileSnapshot files = root.files();
        for (String directory : files.directories(base, patterns)) {
            String path = FileSnapshot.join(directory, PackageJson.NAME);
            if (!manifests.containsKey(path)) {
                files.attempt(() -> files.readIfPresent(path).map(PackageJson::parse))
                        .flatMap(found -> found)
                        .ifPresent(member -> {
                            manifests.put(path, member);
                            if (client.nestsWorkspaces()) {
                                addMembers(directory, member.workspaces());
                            }
                        });
            }
        }
    }

    PackageManager client() {
        return client;
    }

    Map<String, PackageJson> manifests() {
        return manifests;
    }

    @Override
    public String manager() {
        return client.name();
    }

    @Override
    public String directory() {
        return root.directory();
    }

    @Override
    public List<WorkspacePackage> members() {
        return members;
    }

    @Override
    public List<String> lockfiles() {
        return root.lockfile().map(TextFile::name).stream().toList();
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        return client.sensitiveSettings(context);
    }

    @Override
    public Registry registry(Context context, Http http) {
        RegistryAccess access = client.access(context);
        Memo<String, Optional<SemVer>> node = new Memo<>();
        return new PackumentFetcher(
                http,
                access,
                new NodeEnginesCheck(
                        member -> Optional.ofNullable(manifests.get(member))
                                .flatMap(PackageJson::node)
                                .or(root.manifest()::node),
                        root.manifest().path(),
                        () -> node.get("node", () -> enforcedNode(context, access))),
                client.peerRules());
    }

    /** This machine's Node, where packages must allow it. One that the project itself rules out is not the one that it installs on. */
    Optional<SemVer> enforcedNode(Context context, RegistryAccess access) {
        return client.enforcesEngines(access)
                ? NodeEnginesCheck.installed(context)
                        .filter(node -> root.manifest()
                                .node()
                                .map(own -> own.allowsAsPeer(node))
                                .orElse(true))
                : Optional.empty();
    }

    Optional<JsLockfile> lockfile() {
        return lockfile;
    }

    /** Whether the lockfile has a version that fits for every dependency. */
    boolean isLockedInFull() {
        return lockfile.isPresent()
                && members.stream()
                        .flatMap(member -> member.dependencies().stream())
                        .filter(dependency -> dependency.frozen() == null
                                && !dependency.site().section().matches("(peer|optional)Dependencies"))
                        .allMatch(dependency -> dependency.locked() != null
                                && dependency.requirement().allows(dependency.locked()));
    }

    LockedTree tree() {
        return once(
                LockedTree.class,
                () -> lockfile.map(lock -> {
                            List<LockGraph.Direct> direct = manifests.values().stream()
                                    .flatMap(manifest -> reader.direct(manifest).stream())
                                    .toList();
                            return new LockedTree(direct, lock.edges(direct), lock.engines());
                        })
                        .orElse(LockedTree.EMPTY));
    }

    PackagePatches patches() {
        return once(PackagePatches.class, () -> new PackagePatches(client, manifests.values()));
    }

    /** Most commands need none of what is worked out here. */
    private <T> T once(Class<T> type, Supplier<T> compute) {
        return type.cast(derived.get(type, compute::get));
    }

    @Override
    public Optional<LockGraph> graph(Context context) {
        return lockfile.map(unused -> tree().graph());
    }

    /** A package gets its peers from its member, or else from the top. An alias is no peer, and neither is a range that installs nothing. */
    @Override
    public boolean binds(Dependency demanding, Dependency other) {
        return other.site().name().equals(other.packageName())
                && isInstalled(demanding)
                && isInstalled(other)
                && (demanding.member().equals(other.member())
                        || (other.member().equals(root.manifest().path())
                                && uses(demanding.member(), other.packageName())
                                        .findAny()
                                        .isEmpty()));
    }

    /** A peer range that covers the copy which is installed for development goes where that copy goes. */
    private static boolean isInstalled(Dependency dependency) {
        return !dependency.site().section().equals(PackageJson.PEERS) || dependency.locked() != null;
    }

    private Stream<ManifestEntry> uses(String member, String name) {
        return Stream.ofNullable(manifests.get(member))
                .flatMap(manifest -> manifest.dependencies().stream())
                .filter(slot -> slot.name().equals(name));
    }

    @Override
    public Optional<List<VersionConstraint>> lockedConstraints(Dependency dependency) {
        // pnpm records an override in place of the range that a package asks for.
        NpmOverrides overrides = new NpmOverrides(client instanceof Pnpm ? client.overrides() : List.of());
        return lockfile.filter(JsLockfile::recordsPeers)
                .flatMap(unused -> Optional.ofNullable(dependency.locked()))
                .filter(dependency.requirement()::allows)
                .map(version -> new LockedPackage(dependency.packageName(), version.toString()))
                .map(locked -> tree().edges().stream()
                        .filter(edge -> edge.isPeer() && edge.from().equals(locked) && !overrides.mentions(edge.name()))
                        .map(edge -> Map.entry(edge.name(), Objects.requireNonNull(edge.range())))
                        .distinct()
                        .flatMap(peer -> client.peerRules().constraint(locked, peer.getKey(), peer.getValue()).stream())
                        .toList());
    }

    @Override
    public Optional<String> patchOn(Dependency dependency) {
        return dependency
                .current()
                .flatMap(version -> patches().on(new LockedPackage(dependency.packageName(), version.toString())));
    }

    @Override
    public Resolution resolve(Context context, ScratchCopy scratch, Resolution.Request request) {
        if (root.lockfile().isEmpty() && hasNothingToInstall()) {
            return Resolution.NOTHING;
        } else if (root.lockfile().isPresent() || request.goal() == Resolution.Goal.SYNC) {
            return runManager(context, scratch, request);
        }
        try {
            Resolution resolution = runManager(context, scratch, request);
            return resolution.conflicts().stream().noneMatch(NpmProject::isNoClash)
                    ? resolution
                    : conflictsBefore(context, request).stream()
                            .filter(NpmProject::isNoClash)
                            .findFirst()
                            .map(before ->
                                    unchecked("they did not resolve before the update either: " + before.cause()))
                            .orElse(resolution);
        } catch (VersionxException e) {
            if (e.code() != ErrorCode.TOOL_FAILED) {
                throw e;
            }
            return unchecked(e.getMessage());
        }
    }

    /** A failure that names no package, or one that is not published yet, stops the check of manifests and not their update. */
    private static boolean isNoClash(ResolutionConflict conflict) {
        return conflict.suspects().isEmpty() || conflict.cause().endsWith(MissingVersionParser.NO_SUCH_PACKAGE);
    }

    private List<ResolutionConflict> conflictsBefore(Context context, Resolution.Request request) {
        return conflictsBefore.get(true, () -> {
            try (ScratchCopy original = ScratchCopy.create(context, root.files().root())) {
                root.files()
                        .filesRead()
                        .forEach((path, file) -> file.ifPresent(found -> original.write(path, found.text())));
                Resolution.Request unmoved = new Resolution.Request(
                        Resolution.Goal.UPDATE, List.of(), List.of(), request.cutOff(), request.trusted());
                return runManager(context, original, unmoved).conflicts();
            }
        });
    }

    private Resolution unchecked(String reason) {
        return new Resolution(
                Map.of(),
                List.of("There is no " + root.lockfilePath()
                        + ", so only manifests change. Whether they install was not checked: "
                        + UntrustedText.line(reason, 200)));
    }

    private Resolution runManager(Context context, ScratchCopy scratch, Resolution.Request request) {
        ResolutionJob job = new ResolutionJob(context, scratch, this, request);
        PackageManagerDetector.strayLockfiles(root)
                .forEach(
                        stray -> job.note(
                                stray + " is not " + client.name()
                                        + "'s, and stays as it is. Remove it, or name the package manager in the packageManager field."));
        return new NpmResolver(client, job).run();
    }

    private boolean hasNothingToInstall() {
        return manifests.values().stream().allMatch(root.manifest()::equals)
                && root.manifest().dependencies().isEmpty();
    }

    @Override
    public Optional<DependencyInstaller> installer() {
        return hasNothingToInstall() ? Optional.empty() : Optional.of(new FrozenInstall(client));
    }

    private record FrozenInstall(PackageManager client) implements DependencyInstaller {
        @Override
        public boolean runsScripts() {
            return true;
        }

        @Override
        public boolean isInPlace() {
            return client.isInstalled();
        }

        @Override
        public void install(Context context, boolean scripts) {
            Command.Result result = client.install(context, scripts)
                    .timeout(Duration.ofMinutes(30))
                    .run();
            if (!result.succeeded()) {
                throw result.failureWithStdout(
                        client.name() + " could not install from "
                                + client.root().lockfilePath(),
                        "Fix what it reports, and run versionx sync again.");
            }
        }
    }
}
