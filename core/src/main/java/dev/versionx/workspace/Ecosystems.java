package dev.versionx.workspace;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.cargo.CargoEcosystem;
import dev.versionx.ecosystem.go.GoEcosystem;
import dev.versionx.ecosystem.maven.MavenEcosystem;
import dev.versionx.ecosystem.npm.NpmEcosystem;
import dev.versionx.ecosystem.python.PythonEcosystem;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Every ecosystem. A new one is a class and a line here. Its files then leave {@link UnreadKind}. */
public final class Ecosystems {
    public static final List<Ecosystem> ALL = List.of(
            new NpmEcosystem(), new CargoEcosystem(), new GoEcosystem(), new MavenEcosystem(), new PythonEcosystem());

    private Ecosystems() {}

    public static Ecosystem named(String name) {
        String wanted = name.strip().toLowerCase(Locale.ROOT);
        return ALL.stream()
                .filter(ecosystem ->
                        ecosystem.id().equals(wanted) || ecosystem.otherNames().contains(wanted))
                .findFirst()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        "There is no ecosystem " + UntrustedText.quote(name),
                        "The ecosystems are: " + ALL.stream().map(Ecosystem::id).collect(Collectors.joining(", "))
                                + "."));
    }

    /** All that look for dependencies in a file at this path. */
    public static List<Ecosystem> reading(String path) {
        return ALL.stream().filter(ecosystem -> ecosystem.isManifest(path)).toList();
    }

    /** The one whose packages a file at this path defines. */
    public static Optional<Ecosystem> ofManifest(String path) {
        return reading(path).stream().filter(Ecosystem::definesPackages).findFirst();
    }

    public static Optional<Ecosystem> ofLockfile(String path) {
        return ALL.stream().filter(ecosystem -> ecosystem.isLockfile(path)).findFirst();
    }

    /** A package manager's lockfile, or ours. */
    public static boolean isLockfile(String path) {
        return path.equals(VersionxLock.FILE) || ofLockfile(path).isPresent();
    }
}
