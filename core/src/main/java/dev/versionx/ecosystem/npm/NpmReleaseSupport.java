package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.InternalDependency;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Publisher;
import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.TextFile;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Releases of npm packages, with any of their package managers. */
final class NpmReleaseSupport implements ReleaseSupport {
    static final String WORKSPACE = "workspace:";

    /** What stands before the range in {@code workspace:^1.2.3} or {@code workspace:name@^1.2.3}. */
    private static final Pattern PROTOCOL = Pattern.compile("(?:workspace:(?:(@?[^@]+)@)?)?");

    @Override
    public List<ReleasablePackage> packages(Project project, FileSnapshot files) {
        NpmProject npm = (NpmProject) project;
        Map<String, PackageJson> byName = new HashMap<>();
        npm.manifests().values().forEach(manifest -> manifest.name().ifPresent(name -> byName.put(name, manifest)));
        List<ManifestEntry> catalogs = npm.client().catalogs();
        List<ReleasablePackage> packages = new ArrayList<>();
        for (WorkspacePackage member : project.members()) {
            PackageJson manifest = Objects.requireNonNull(npm.manifests().get(member.manifest()));
            List<InternalDependency> links = manifest.dependencies().stream()
                    .flatMap(use -> link(member, use, definition(use, catalogs), byName).stream())
                    .toList();
            boolean hidden =
                    manifest.json().at("private").text().filter("true"::equals).isPresent();
            boolean isTop = project.members().size() > 1
                    && manifest.equals(npm.client().root().manifest());
            Optional<VersionSpan> version =
                    version(manifest).filter(unused -> manifest.name().isPresent() && !(isTop && hidden));
            if (version.isPresent() || project.members().size() > 1 || !links.isEmpty()) {
                ReleasablePackage.Role role = version.isEmpty()
                        ? ReleasablePackage.Role.HOLDER
                        : hidden ? ReleasablePackage.Role.PRIVATE : ReleasablePackage.Role.PUBLIC;
                packages.add(
                        new ReleasablePackage(member.name(), member.manifest(), role, version.orElse(null), links));
            }
        }
        return packages;
    }

    private static ManifestEntry definition(ManifestEntry use, List<ManifestEntry> catalogs) {
        if (!use.text().startsWith("catalog:")) {
            return use;
        }
        return catalogs.stream()
                .filter(entry -> entry.name().equals(use.name())
                        && entry.isInCatalog(
                                use.text().substring("catalog:".length()).strip()))
                .findFirst()
                .orElse(use);
    }

    private static Optional<InternalDependency> link(
            WorkspacePackage member, ManifestEntry use, ManifestEntry slot, Map<String, PackageJson> byName) {
        InternalDependency.Use kind = use.section().equals("devDependencies")
                ? InternalDependency.Use.DEVELOPMENT
                : use.section().equals(PackageJson.PEERS)
                        ? InternalDependency.Use.PEER
                        : InternalDependency.Use.RUNTIME;
        boolean explicit = slot.text().startsWith(WORKSPACE);
        Optional<String> path = NpmPackageReader.localPath(slot.text());
        if (path.isPresent()) {
            String target = FileSnapshot.join(FileSnapshot.join(member.directory(), path.get()), PackageJson.NAME);
            return Optional.of(new InternalDependency(
                    target, kind, null, explicit ? InternalDependency.SAME_VERSION : InternalDependency.ANY_VERSION));
        }
        PackageJson sibling =
                byName.get(Objects.requireNonNullElse(protocol(slot).group(1), slot.name()));
        if (sibling == null
                || sibling.path().equals(member.manifest())
                || !member.localPaths().contains(sibling.directory())) {
            return Optional.empty();
        }
        VersionSpan spot = spot(slot);
        if (explicit && spot.text().matches("[~^]")) {
            return Optional.of(new InternalDependency(
                    sibling.path(), kind, null, (from, to) -> WorkspaceRange.holds(spot.text() + from, to)));
        }
        Optional<NpmRange> range = NpmRange.parse(spot.text());
        if (explicit && (spot.text().equals("*") || range.isEmpty())) {
            return Optional.of(new InternalDependency(sibling.path(), kind, null, InternalDependency.SAME_VERSION));
        }
        return range.filter(found -> explicit
                        || sibling.version()
                                .flatMap(SemVer::parseLoose)
                                .filter(found::allows)
                                .isPresent()
                        || found.floor().isEmpty())
                .map(found -> new InternalDependency(sibling.path(), kind, spot, new WorkspaceRange(found, explicit)));
    }

    @Override
    public boolean holdsVersions(String path) {
        return RequirementEditor.isManifest(path);
    }

    @Override
    public List<VersionSpan> spots(TextFile file) {
        Optional<VersionSpan> version = FileSnapshot.fileName(file.name()).equals(PackageJson.NAME)
                ? version(PackageJson.parse(file))
                : Optional.empty();
        return Stream.concat(
                        version.stream(), RequirementEditor.slots(file).stream().map(NpmReleaseSupport::spot))
                .toList();
    }

    private static Optional<VersionSpan> version(PackageJson manifest) {
        JsonDocument version = manifest.json().at("version");
        return version.text().map(text -> new VersionSpan(manifest.path(), "", "version", version.start() + 1, text));
    }

    private static VersionSpan spot(ManifestEntry slot) {
        int skipped = protocol(slot).end();
        int quote = slot.quote().length();
        return new VersionSpan(
                slot.value().file().name(),
                slot.section(),
                slot.name(),
                slot.value().start() + quote + skipped,
                slot.text().substring(skipped));
    }

    private static MatchResult protocol(ManifestEntry slot) {
        Matcher protocol = PROTOCOL.matcher(slot.text());
        // It matches an empty start too.
        var unused = protocol.lookingAt();
        return protocol;
    }

    @Override
    public String relocked(TextFile lockfile, Moves moves) {
        return new LockfileWorkspaceEditor(lockfile, moves).moved();
    }

    @Override
    public Optional<Publisher> publisher(Project project, FileSnapshot files) {
        return Optional.of(new NpmPublisher((NpmProject) project));
    }
}
