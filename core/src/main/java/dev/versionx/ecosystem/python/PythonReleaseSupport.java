package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.InternalDependency;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Publisher;
import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import dev.versionx.version.SemVer;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Releases of Python packages. */
final class PythonReleaseSupport implements ReleaseSupport {
    /** A post-release counts as its release. */
    private static final Pattern FORM = Pattern.compile(
            "(?i)(\\d{1,18})(?:\\.(\\d{1,18}))?(?:\\.(\\d{1,18}))?(?:[._-]?(a|alpha|b|beta|rc|c|dev)[._-]?(\\d{0,9})|\\.post\\d+)?");

    private static final Map<String, String> SPELLING = Map.of("alpha", "a", "beta", "b", "rc", "rc", "dev", ".dev");

    @Override
    public List<ReleasablePackage> packages(Project project, FileSnapshot files) {
        Map<String, WorkspacePackage> beside = new HashMap<>();
        project.members().forEach(member -> beside.put(Pep508Requirement.normalize(member.name()), member));
        List<ReleasablePackage> packages = new ArrayList<>();
        for (WorkspacePackage member : project.members().stream()
                .filter(each -> Pyproject.isNamedAsOne(each.manifest()))
                .toList()) {
            Pyproject manifest = new Pyproject(files.require(member.manifest()));
            PackageVersionLocator source = new PackageVersionLocator(manifest, files);
            Optional<VersionSpan> version = source.spot();
            ReleasablePackage.Role role = manifest.name().isEmpty() || (version.isEmpty() && !source.isDynamic())
                    ? ReleasablePackage.Role.HOLDER
                    : isPrivate(manifest, project) ? ReleasablePackage.Role.PRIVATE : ReleasablePackage.Role.PUBLIC;
            List<InternalDependency> links = new ArrayList<>();
            manifest.declarations()
                    .forEach(use -> directoryOf(use, manifest, beside)
                            .filter(member.localPaths()::contains)
                            .ifPresent(directory -> links.add(link(use, directory, project))));
            manifest.crates()
                    .forEach(crate -> links.add(new InternalDependency(
                            FileSnapshot.join(crate, PackageVersionLocator.CRATE),
                            InternalDependency.Use.RUNTIME,
                            null,
                            InternalDependency.SAME_VERSION)));
            // A path with no range still orders publishing.
            member.localPaths().stream()
                    .map(directory -> FileSnapshot.join(directory, Pyproject.NAME))
                    .filter(target -> !target.equals(member.manifest())
                            && links.stream().noneMatch(link -> link.target().equals(target)))
                    .forEach(target -> links.add(new InternalDependency(
                            target, InternalDependency.Use.RUNTIME, null, InternalDependency.ANY_VERSION)));
            if (role != ReleasablePackage.Role.HOLDER || !links.isEmpty()) {
                packages.add(
                        new ReleasablePackage(member.name(), member.manifest(), role, version.orElse(null), links));
            }
        }
        return packages;
    }

    private static boolean isPrivate(Pyproject manifest, Project project) {
        TomlNode root = manifest.root();
        return Stream.of(root.at("project", "classifiers"), manifest.poetry().at("classifiers"))
                        .flatMap(list -> list.strings().stream())
                        .anyMatch(classifier -> classifier.startsWith("Private ::"))
                || Stream.of(manifest.uv().at("package"), manifest.poetry().at("package-mode"))
                        .anyMatch(flag -> flag.exists() && !flag.isTrue())
                || (project.manager().equals("uv")
                        && !root.at("build-system").exists()
                        && !manifest.uv().at("package").isTrue());
    }

    private static Optional<String> directoryOf(
            DeclaredRequirement use, Pyproject user, Map<String, WorkspacePackage> beside) {
        return Optional.ofNullable(user.sources().get(use.name()))
                .filter(source -> source.kind() == Pyproject.Source.Kind.PATH)
                .map(Pyproject.Source::value)
                .or(() -> Optional.ofNullable(beside.get(use.name())).map(WorkspacePackage::directory));
    }

    private static InternalDependency link(DeclaredRequirement use, String directory, Project project) {
        return new InternalDependency(
                FileSnapshot.join(directory, Pyproject.NAME),
                use.site().section().matches("project\\..*|tool\\.poetry\\.dependencies.*")
                        ? InternalDependency.Use.RUNTIME
                        : InternalDependency.Use.DEVELOPMENT,
                use.text().isBlank() ? null : VersionSpan.of(use.site(), use.text()),
                new Rule(use.specifier(), project.manager().equals("poetry")));
    }

    /** {@code hashed} says that the lockfile holds a hash of the range, which therefore moves only when it must. */
    private record Rule(VersionSpecifier specifier, boolean hashed) implements InternalDependency.Rule {
        @Override
        public boolean allows(SemVer from, SemVer to) {
            return specifier.allows(PythonVersion.of(spelled(to)));
        }

        @Override
        public Optional<String> raisedTo(SemVer version) {
            if (hashed && allows(version, version)) {
                return Optional.empty();
            }
            String ceiling = version.major().signum() == 0
                    ? "0." + version.minor().add(BigInteger.ONE)
                    : version.major().add(BigInteger.ONE).toString();
            return specifier
                    .raisedTo(PythonVersion.of(spelled(version)))
                    .or(() -> Optional.of(">=" + spelled(version) + ",<" + ceiling));
        }
    }

    @Override
    public boolean holdsVersions(String path) {
        return PackageVersionLocator.canBeAt(path);
    }

    @Override
    public List<VersionSpan> spots(TextFile file) {
        Stream<VersionSpan> ranges = Pyproject.isNamedAsOne(file.name())
                ? new Pyproject(file).declarations().stream().map(use -> VersionSpan.of(use.site(), use.text()))
                : Stream.empty();
        return Stream.concat(PackageVersionLocator.in(file).stream(), ranges).toList();
    }

    /** A package whose version is dynamic has none in uv.lock. */
    @Override
    public String relocked(TextFile lockfile, Moves moves) {
        if (!PythonLockfile.isNamedAsOne(lockfile.name())) {
            return lockfile.text();
        }
        Map<String, String> versions = new HashMap<>();
        moves.packages()
                .forEach(own -> Optional.ofNullable(moves.versions().get(own.manifest()))
                        .flatMap(this::parse)
                        .ifPresent(version -> versions.put(Pep508Requirement.normalize(own.name()), spelled(version))));
        List<Splice> splices = new ArrayList<>();
        for (PythonLockfile.Entry entry : PythonLockfile.parse(lockfile).entries()) {
            String version = versions.get(entry.name());
            if (version != null
                    && entry.origin() == PythonLockfile.Origin.LOCAL
                    && !entry.version().isEmpty()) {
                splices.add(new Splice(
                        entry.versionOffset(),
                        entry.versionOffset() + entry.version().length(),
                        version));
            }
        }
        return Splice.applyAll(lockfile.text(), splices);
    }

    @Override
    public Optional<SemVer> parse(String version) {
        Matcher form = FORM.matcher(version);
        if (!form.matches()) {
            return Optional.empty();
        }
        SemVer numbers = SemVer.ofNumbers(form.group(1), form.group(2), form.group(3));
        return form.group(4) == null
                ? Optional.of(numbers)
                : SemVer.parse(numbers + "-" + label(form.group(4)) + "." + Integer.parseInt("0" + form.group(5)));
    }

    private static String label(String word) {
        return word.toLowerCase(Locale.ROOT)
                .replaceFirst("^a$", "alpha")
                .replaceFirst("^b$", "beta")
                .replaceFirst("^c$", "rc");
    }

    /** A version that a crate defines stays in Cargo's spelling, which PEP 440 also reads. */
    @Override
    public String spell(ReleasablePackage released, SemVer version) {
        String spelled = spelled(version);
        return released.version() != null && released.version().file().endsWith(PackageVersionLocator.CRATE)
                ? version.toString()
                : spelled;
    }

    private static String spelled(SemVer version) {
        String numbers = version.major() + "." + version.minor() + "." + version.patch();
        String[] parts = version.prerelease().split("\\.", 2);
        String label = SPELLING.get(parts[0]);
        if (version.isPrerelease() && (label == null || parts.length < 2 || !parts[1].matches("\\d+"))) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "Python has no spelling for the prerelease " + version,
                    "Use --pre with one of: alpha, beta, rc, dev.");
        }
        return version.isPrerelease() ? numbers + label + parts[1] : numbers;
    }

    @Override
    public Optional<Publisher> publisher(Project project, FileSnapshot files) {
        return Optional.of(new PythonPublisher(project, files));
    }
}
