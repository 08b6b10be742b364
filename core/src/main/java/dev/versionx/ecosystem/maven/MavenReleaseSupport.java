package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.InternalDependency;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Publisher;
import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.text.TextFile;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Releases of Maven modules. A Gradle build keeps its version in code, and is left alone. */
final class MavenReleaseSupport implements ReleaseSupport {
    /** Maven takes any other qualifier for something that comes after the release. */
    private static final Pattern FORM = Pattern.compile(
            "(?i)(\\d{1,18})(?:\\.(\\d{1,18}))?(?:\\.(\\d{1,18}))?(?:[.-](?:(alpha|beta|milestone|rc|cr|m)[.-]?(\\d{1,9})|(SNAPSHOT)))?");

    private static final List<String> LABELS = List.of("alpha", "beta", "milestone", "rc");

    @Override
    public List<ReleasablePackage> packages(Project project, FileSnapshot files) {
        if (!(project instanceof MavenProject)) {
            return List.of();
        }
        Map<String, PomParentChain> modules = modules(project, files);
        Map<Pom, PomParentChain> byPom = new HashMap<>();
        modules.values().forEach(lineage -> byPom.put(lineage.pom(), lineage));
        Map<XmlElement, VersionSpan> spots = new HashMap<>();
        modules.values().stream()
                .flatMap(lineage -> lineage.poms().stream())
                .distinct()
                .forEach(pom -> spots.putAll(spots(pom)));
        List<ReleasablePackage> packages = new ArrayList<>();
        modules.forEach((name, lineage) -> {
            Optional<VersionSpan> version = lineage.poms().stream()
                    .flatMap(pom -> pom.root().at("version").stream())
                    .findFirst()
                    .map(element -> spots.get(definition(lineage, element)))
                    .filter(spot -> FileSnapshot.isInside(spot.file()));
            ReleasablePackage.Role role = version.isEmpty()
                    ? ReleasablePackage.Role.HOLDER
                    : MavenPublisher.skips(lineage) ? ReleasablePackage.Role.PRIVATE : ReleasablePackage.Role.PUBLIC;
            List<InternalDependency> links = new ArrayList<>();
            for (Pom.Declaration declaration : lineage.pom().declarations()) {
                PomParentChain used = declaration.role() == Pom.Role.PARENT
                        ? lineage.poms().stream()
                                .skip(1)
                                .findFirst()
                                .map(byPom::get)
                                .orElse(null)
                        : modules.get(lineage.expand(declaration.name(), declaration.profile()));
                if (used != null && !used.equals(lineage)) {
                    links.add(link(lineage, declaration, used, spots));
                }
            }
            packages.add(new ReleasablePackage(name, lineage.pom().path(), role, version.orElse(null), links));
        });
        return packages;
    }

    /** By name, the top one first. */
    static Map<String, PomParentChain> modules(Project project, FileSnapshot files) {
        Reactor reactor = new Reactor(
                files,
                FileSnapshot.join(project.directory(), "pom.xml"),
                MavenConfig.find(files, project.directory()).arguments().properties());
        Map<String, PomParentChain> modules = new LinkedHashMap<>();
        reactor.lineages().stream()
                .filter(lineage -> reactor.isMember(lineage.pom()))
                .forEach(lineage -> modules.put(lineage.expand(lineage.pom().name(), ""), lineage));
        return modules;
    }

    /** Follows properties that stand alone, as {@code ${revision}} does, to the element with the text. */
    private static XmlElement definition(PomParentChain lineage, XmlElement element) {
        Set<XmlElement> seen = new HashSet<>();
        XmlElement at = element;
        while (seen.add(at)) {
            at = PropertyInterpolator.soleName(at.text())
                    .filter(name -> !lineage.overrides().containsKey(name))
                    .flatMap(name -> lineage.definitions(name, "").stream().reduce((nearer, farther) -> farther))
                    .orElse(at);
        }
        return at;
    }

    /** A reference to an older release than the module's own is to that release, and stays. */
    private static InternalDependency link(
            PomParentChain lineage,
            Pom.Declaration declaration,
            PomParentChain used,
            Map<XmlElement, VersionSpan> spots) {
        String scope = declaration.element().value("scope");
        boolean published = declaration.role() == Pom.Role.MANAGED ? scope.equals("import") : !scope.equals("test");
        String current = used.expand(used.pom().version().map(XmlElement::text).orElse(""), "");
        VersionSpan range = declaration
                .version()
                .or(() -> lineage.poms().stream()
                        .flatMap(pom -> pom.declarations().stream())
                        .filter(managed -> managed.role() == Pom.Role.MANAGED
                                && lineage.expand(managed.name(), "").equals(lineage.expand(declaration.name(), "")))
                        .findFirst()
                        .flatMap(Pom.Declaration::version))
                .map(element -> spots.get(definition(lineage, element)))
                .filter(spot -> spot.text().equals(current) && FileSnapshot.isInside(spot.file()))
                .orElse(null);
        return new InternalDependency(
                used.pom().path(),
                published ? InternalDependency.Use.RUNTIME : InternalDependency.Use.DEVELOPMENT,
                range,
                range == null ? InternalDependency.ANY_VERSION : InternalDependency.pinned(""));
    }

    @Override
    public boolean holdsVersions(String path) {
        return MavenEcosystem.isPom(path);
    }

    @Override
    public List<VersionSpan> spots(TextFile file) {
        return List.copyOf(spots(new Pom(file)).values());
    }

    private static Map<XmlElement, VersionSpan> spots(Pom pom) {
        Map<XmlElement, VersionSpan> spots = new LinkedHashMap<>();
        pom.root()
                .at("version")
                .ifPresent(version -> spots.put(
                        version, new VersionSpan(pom.path(), "", "version", version.textOffset(), version.text())));
        pom.slots().forEach((element, slot) -> spots.put(element, VersionSpan.of(slot.site(), slot.text())));
        return spots;
    }

    @Override
    public Optional<SemVer> parse(String version) {
        return Optional.of(FORM.matcher(version)).filter(Matcher::matches).flatMap(MavenReleaseSupport::read);
    }

    private static Optional<SemVer> read(Matcher form) {
        SemVer numbers = SemVer.ofNumbers(form.group(1), form.group(2), form.group(3));
        String label = Objects.requireNonNullElse(form.group(4), "")
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^m$", "milestone")
                .replace("cr", "rc");
        return SemVer.parse(numbers
                + (form.group(6) != null
                        ? "-SNAPSHOT"
                        : label.isEmpty() ? "" : "-" + label + "." + Integer.parseInt(form.group(5))));
    }

    @Override
    public String spell(ReleasablePackage released, SemVer version) {
        if (version.isPrerelease() && !LABELS.contains(version.prerelease().replaceFirst("\\..*", ""))) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "Maven would not take " + version + " of " + released.name() + " for a prerelease",
                    "Use --pre with one of: " + String.join(", ", LABELS) + ".");
        }
        return version.withoutBuild();
    }

    @Override
    public Optional<Publisher> publisher(Project project, FileSnapshot files) {
        return project instanceof MavenProject ? Optional.of(new MavenPublisher(project, files)) : Optional.empty();
    }
}
