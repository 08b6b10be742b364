package dev.versionx.ecosystem.go;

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
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Releases of Go modules, whose versions are tags and nothing else. */
final class GoReleaseSupport implements ReleaseSupport {
    private static final Pattern MAJOR = Pattern.compile(".+/v([2-9]|[1-9]\\d+)|gopkg\\.in/.+\\.v(\\d+)");

    @Override
    public List<ReleasablePackage> packages(Project project, FileSnapshot files) {
        Map<String, String> beside = new HashMap<>();
        project.members().forEach(member -> beside.put(member.name(), member.manifest()));
        return project.members().stream()
                .map(member -> GoModFile.parse(files.require(member.manifest())))
                .map(module -> new ReleasablePackage(
                        module.name().text(),
                        module.path(),
                        ReleasablePackage.Role.PUBLIC,
                        null,
                        module.required().values().stream()
                                .flatMap(require -> link(module, require, beside).stream())
                                .toList()))
                .toList();
    }

    /**
     * Only a requirement that the module itself replaces by a directory can rise. Any other needs a line in go.sum, and a
     * version has no hash before its commit is pushed.
     */
    private static Optional<InternalDependency> link(
            GoModFile module, RequireDirective require, Map<String, String> beside) {
        return module.replacement(require.path(), require.version())
                .filter(replace -> replace.version().isEmpty())
                .flatMap(ReplaceDirective::directory)
                .map(directory -> new InternalDependency(
                        FileSnapshot.join(module.locate(directory), GoModFile.MODULE),
                        InternalDependency.Use.RUNTIME,
                        spot(module, require),
                        InternalDependency.pinned("v")))
                .or(() -> Optional.ofNullable(beside.get(require.path().text()))
                        .map(manifest -> new InternalDependency(
                                manifest, InternalDependency.Use.RUNTIME, null, InternalDependency.ANY_VERSION)));
    }

    @Override
    public boolean holdsVersions(String path) {
        return FileSnapshot.fileName(path).equals(GoModFile.MODULE);
    }

    @Override
    public List<VersionSpan> spots(TextFile file) {
        GoModFile module = GoModFile.parse(file);
        return module.required().values().stream()
                .map(require -> spot(module, require))
                .toList();
    }

    private static VersionSpan spot(GoModFile module, RequireDirective require) {
        int start = require.word().start();
        int quote = module.file().text().startsWith("\"", start) ? 1 : 0;
        return new VersionSpan(
                module.path(),
                "require",
                require.path().text(),
                start + quote,
                require.word().value());
    }

    @Override
    public Optional<SemVer> parse(String version) {
        return SemVer.parse(version.replaceFirst("^v", ""));
    }

    @Override
    public String spell(ReleasablePackage released, SemVer version) {
        if (!isPossible(released, version)
                || lowest(released)
                        .filter(first -> first.major().compareTo(version.major()) > 0)
                        .isPresent()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    released.manifest() + ": the module " + released.name() + " cannot be released as v" + version
                            + ", since from v2 on a module's path ends in its major",
                    "Change the path to " + new ModulePath(released.name()).at(version.major())
                            + " in go.mod and in imports, or choose a level with --bump " + released.name()
                            + "=minor.");
        }
        return version.withoutBuild();
    }

    @Override
    public boolean isPossible(ReleasablePackage released, SemVer version) {
        return version.major().compareTo(major(released).orElse(BigInteger.ONE)) <= 0;
    }

    @Override
    public Optional<SemVer> lowest(ReleasablePackage released) {
        return major(released).flatMap(major -> SemVer.parse(major + ".0.0-dev"));
    }

    /** A directory that is named after the major is no part of the tag. */
    @Override
    public Optional<String> tagPrefix(ReleasablePackage released, String directory) {
        String place = major(released)
                        .filter(major -> FileSnapshot.fileName(directory).equals("v" + major))
                        .isPresent()
                ? FileSnapshot.parent(directory)
                : directory;
        return Optional.of(place.equals(".") ? "v" : place + "/v");
    }

    private static Optional<BigInteger> major(ReleasablePackage released) {
        Matcher suffix = MAJOR.matcher(released.name());
        return suffix.matches()
                ? Optional.of(new BigInteger(Objects.requireNonNullElse(suffix.group(1), suffix.group(2))))
                : Optional.empty();
    }

    @Override
    public Optional<Publisher> publisher(Project project, FileSnapshot files) {
        return Optional.empty();
    }
}
