package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Link;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Publisher;
import dev.versionx.ecosystem.Releasable;
import dev.versionx.ecosystem.Releasing;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Spot;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.TextFile;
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
final class NpmReleasing implements Releasing {
    static final String WORKSPACE = "workspace:";

    /** What stands before the range in {@code workspace:^1.2.3} or {@code workspace:name@^1.2.3}. */
    private static final Pattern PROTOCOL = Pattern.compile("(?:workspace:(?:(@?[^@]+)@)?)?");

    @Override
    public List<Releasable> packages(Project project, Snapshot files) {
        NpmProject npm = (NpmProject) project;
        Map<String, Manifest> byName = new HashMap<>();
        npm.manifests().values().forEach(manifest -> manifest.name().ifPresent(name -> byName.put(name, manifest)));
        List<Slot> catalogs = npm.client().catalogs();
        List<Releasable> packages = new ArrayList<>();
        for (Member member : project.members()) {
            Manifest manifest = Objects.requireNonNull(npm.manifests().get(member.manifest()));
            List<Link> links = manifest.dependencies().stream()
                    .flatMap(use -> link(member, use, definition(use, catalogs), byName).stream())
                    .toList();
            boolean hidden =
                    manifest.json().at("private").text().filter("true"::equals).isPresent();
            boolean isTop = project.members().size() > 1
                    && manifest.equals(npm.client().root().manifest());
            Optional<Spot> version =
                    version(manifest).filter(unused -> manifest.name().isPresent() && !(isTop && hidden));
            if (version.isPresent() || project.members().size() > 1 || !links.isEmpty()) {
                Releasable.Role role = version.isEmpty()
                        ? Releasable.Role.HOLDER
                        : hidden ? Releasable.Role.PRIVATE : Releasable.Role.PUBLIC;
                packages.add(new Releasable(member.name(), member.manifest(), role, version.orElse(null), links));
            }
        }
        return packages;
    }

    private static Slot definition(Slot use, List<Slot> catalogs) {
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

    private static Optional<Link> link(Member member, Slot use, Slot slot, Map<String, Manifest> byName) {
        Link.Use kind = use.section().equals("devDependencies")
                ? Link.Use.DEVELOPMENT
                : use.section().equals(Manifest.PEERS) ? Link.Use.PEER : Link.Use.RUNTIME;
        boolean explicit = slot.text().startsWith(WORKSPACE);
        Optional<String> path = Members.localPath(slot.text());
        if (path.isPresent()) {
            String target = Snapshot.join(Snapshot.join(member.directory(), path.get()), Manifest.NAME);
            return Optional.of(new Link(target, kind, null, explicit ? Link.SAME_VERSION : Link.ANY_VERSION));
        }
        Manifest sibling = byName.get(Objects.requireNonNullElse(protocol(slot).group(1), slot.name()));
        if (sibling == null
                || sibling.path().equals(member.manifest())
                || !member.localPaths().contains(sibling.directory())) {
            return Optional.empty();
        }
        Spot spot = spot(slot);
        if (explicit && spot.text().matches("[~^]")) {
            return Optional.of(
                    new Link(sibling.path(), kind, null, (from, to) -> InternalRange.holds(spot.text() + from, to)));
        }
        Optional<Range> range = Range.parse(spot.text());
        if (explicit && (spot.text().equals("*") || range.isEmpty())) {
            return Optional.of(new Link(sibling.path(), kind, null, Link.SAME_VERSION));
        }
        return range.filter(found -> explicit
                        || sibling.version()
                                .flatMap(NpmVersion::parse)
                                .filter(found::allows)
                                .isPresent()
                        || found.floor().isEmpty())
                .map(found -> new Link(sibling.path(), kind, spot, new InternalRange(found, explicit)));
    }

    @Override
    public boolean holdsVersions(String path) {
        return Edits.isManifest(path);
    }

    @Override
    public List<Spot> spots(TextFile file) {
        Optional<Spot> version =
                Snapshot.fileName(file.name()).equals(Manifest.NAME) ? version(Manifest.parse(file)) : Optional.empty();
        return Stream.concat(version.stream(), Edits.slots(file).stream().map(NpmReleasing::spot))
                .toList();
    }

    private static Optional<Spot> version(Manifest manifest) {
        JsonDocument version = manifest.json().at("version");
        return version.text().map(text -> new Spot(manifest.path(), "", "version", version.start() + 1, text));
    }

    private static Spot spot(Slot slot) {
        int skipped = protocol(slot).end();
        int quote = slot.quote().length();
        return new Spot(
                slot.value().file().name(),
                slot.section(),
                slot.name(),
                slot.value().start() + quote + skipped,
                slot.text().substring(skipped));
    }

    private static MatchResult protocol(Slot slot) {
        Matcher protocol = PROTOCOL.matcher(slot.text());
        // It matches an empty start too.
        var unused = protocol.lookingAt();
        return protocol;
    }

    @Override
    public String relocked(TextFile lockfile, Moves moves) {
        return new OwnEntries(lockfile, moves).moved();
    }

    @Override
    public Optional<Publisher> publisher(Project project, Snapshot files) {
        return Optional.of(new NpmPublisher((NpmProject) project));
    }
}
