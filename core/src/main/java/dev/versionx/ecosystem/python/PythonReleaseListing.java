package dev.versionx.ecosystem.python;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.registry.RuntimeConstraint;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A package's releases, each with its files. {@code notes} are about the version in use. */
record PythonReleaseListing(
        Context context,
        Http http,
        MetadataReader reader,
        String name,
        SortedMap<PythonVersion, List<DistributionFile>> releases,
        InstallConditions usage,
        boolean needsWheel,
        List<String> notes)
        implements ReleaseListing {
    /**
     * As one dependency sees it. It keeps to one kind of build, such as {@code +cpu}, where the index has several, and
     * what is locked from a wheel stays with wheels.
     */
    PythonReleaseListing forUser(@Nullable PythonVersion current, InstallConditions wanted, boolean locked) {
        SortedMap<PythonVersion, List<DistributionFile>> alike = new TreeMap<>(releases);
        alike.keySet().removeIf(version -> current != null && !version.local().equals(current.local()));
        boolean fromWheel = locked && current != null && files(current).stream().anyMatch(DistributionFile::isWheel);
        String needed = current == null ? "" : requiresPython(current);
        RequiresPython pythons = wanted.pythons();
        List<String> notes = pythons.isKeptBy(needed) || pythons.origin().isEmpty()
                ? List.of()
                : List.of(name + " " + current + " already needs Python " + UntrustedText.line(needed, 80)
                        + ", although " + pythons.origin() + ". Its versions that ask no more are not held back.");
        return new PythonReleaseListing(
                context,
                http,
                reader,
                name,
                alike.isEmpty() ? releases : alike,
                new InstallConditions(pythons.given(needed), wanted.marker(), wanted.extras()),
                fromWheel,
                notes);
    }

    @Override
    public List<Version> versions() {
        return List.copyOf(releases.keySet());
    }

    @Override
    public PackageRelease release(Version version) {
        List<DistributionFile> files = files(version);
        List<DistributionFile> offered =
                files.stream().filter(file -> file.yanked() == null).toList();
        Instant published = files.stream()
                .map(DistributionFile::uploaded)
                .filter(Objects::nonNull)
                .min(Comparator.naturalOrder())
                .orElse(null);
        if (offered.isEmpty()) {
            String reason = files.stream()
                    .map(DistributionFile::yanked)
                    .filter(text -> text != null && !text.isBlank())
                    .findFirst()
                    .orElse("yanked");
            return new PackageRelease(version, published, reason, null, null);
        }
        String unsuitable = null;
        RequiresPython promise = usage.pythons();
        if (offered.stream().noneMatch(file -> promise.isKeptBy(file.requiresPython()))) {
            unsuitable = "needs Python " + UntrustedText.line(offered.get(0).requiresPython(), 80)
                    + (promise.origin().isEmpty() ? "" : ", and " + promise.origin());
        } else if (needsWheel && offered.stream().noneMatch(DistributionFile::isWheel)) {
            unsuitable = "has no wheel, so locking it would run its build";
        }
        return new PackageRelease(version, published, null, unsuitable, null);
    }

    /** The newest of these versions that is not yanked or published after the cut-off, and a prerelease only for want of others. */
    Optional<PythonVersion> newest(Predicate<PythonVersion> wanted, @Nullable Instant cutOff) {
        return releases.keySet().stream()
                .filter(wanted)
                .filter(version -> release(version).withdrawn() == null && !isYoung(version, cutOff))
                .max(Comparator.comparing((PythonVersion version) -> !version.isPrerelease())
                        .thenComparing(Comparator.naturalOrder()));
    }

    boolean isYoung(Version version, @Nullable Instant cutOff) {
        Instant published = release(version).published();
        return cutOff != null && published != null && published.isAfter(cutOff);
    }

    /** Empty where the index names none. */
    String requiresPython(Version version) {
        return files(version).stream()
                .map(DistributionFile::requiresPython)
                .findFirst()
                .orElse("");
    }

    List<DistributionFile> files(Version version) {
        return releases.getOrDefault((PythonVersion) version, List.of());
    }

    /** The SHA-256 of each file that {@code ==version} can install. A file that the index gives none for is fetched. */
    List<String> hashes(PythonVersion version) {
        SpecifierClause pin = new SpecifierClause("==", version, false, 0);
        return releases.entrySet().stream()
                .filter(release -> pin.allows(release.getKey()))
                .flatMap(release -> release.getValue().stream())
                .map(file -> Optional.ofNullable(file.sha256()).orElseGet(() -> hash(file)))
                .distinct()
                .sorted()
                .toList();
    }

    private String hash(DistributionFile file) {
        if (file.isRemote()) {
            return http.require(context, file.index().request(context, file.address(), name))
                    .parse(PythonReleaseListing::sha256);
        }
        try (InputStream in = Files.newInputStream(file.localPath())) {
            return sha256(in);
        } catch (IOException e) {
            throw VersionxException.io("read " + file.fileName(), e);
        }
    }

    private static String sha256(InputStream in) throws IOException {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** All that the release requires. It is empty where only a build can tell, or the index does not serve it. */
    Optional<List<Pep508Requirement>> needs(Version version) {
        return reader.read(context, name, files(version)).map(CoreMetadata::needs);
    }

    @Override
    public List<VersionConstraint> constraints(Version version) {
        return usage.constraints(name, needs(version).orElse(List.of()));
    }

    /** A lockfile has edges for every platform and for extras that others ask for, so any requirement counts at last. */
    @Override
    public Optional<VersionConstraint> constraintOn(Version version, String packageName) {
        List<Pep508Requirement> named = needs(version).orElse(List.of()).stream()
                .filter(need -> need.packageName().equals(packageName))
                .toList();
        return ReleaseListing.super
                .constraintOn(version, packageName)
                .or(() -> named.isEmpty()
                        ? Optional.empty()
                        : Optional.of(InstallConditions.constraint(
                                packageName,
                                named.stream()
                                        .map(need -> List.of(need.specifier()))
                                        .toList())));
    }

    @Override
    public Optional<String> link(Version version) {
        return links(version).flatMap(CoreMetadata::link);
    }

    @Override
    public Optional<String> repository(Version version) {
        return links(version).flatMap(CoreMetadata::repository);
    }

    private Optional<CoreMetadata> links(Version version) {
        return reader.read(context, name, files(version))
                .or(() -> files(version).stream()
                        .findFirst()
                        .flatMap(file -> reader.linksOnly(context, name, version, file.index())));
    }

    /** A line whose marker is for other Pythons than the pinned one asks nothing of that one. */
    @Override
    public Optional<RuntimeConstraint> runtime(Version version) {
        VersionSpecifier needed = RequiresPython.range(requiresPython(version));
        VersionSpecifier marked = usage.marker().pythons();
        return Optional.of(needed)
                .filter(range -> range.clauses().findAny().isPresent())
                .map(range -> new RuntimeConstraint(
                        "python",
                        UntrustedText.line(range.readable(), 80),
                        digits -> VersionSpecifier.parse("==" + digits + ".*")
                                .map(pinned ->
                                        RequiresPython.meet(pinned, range) || !RequiresPython.meet(pinned, marked))
                                .orElse(true)));
    }
}
