package dev.versionx.ecosystem.npm;

import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Tells which package manager a project belongs to: by what package.json declares, then by lockfile, then by settings. */
final class PackageManagerDetector {
    private record Kind(
            String name,
            List<String> lockfiles,
            List<String> settings,
            Function<NpmProjectRoot, PackageManager> client) {}

    /** Bun can keep a yarn.lock beside its own. npm comes last, since its lockfile is the one that people make by mistake. */
    private static final List<Kind> KINDS = List.of(
            new Kind("pnpm", List.of(Pnpm.LOCKFILE), List.of(Pnpm.WORKSPACE), Pnpm::of),
            new Kind("bun", List.of(Bun.LOCKFILE), List.of(Bun.BINARY_LOCKFILE, Bunfig.NAME), Bun::of),
            new Kind(
                    "yarn",
                    List.of(YarnLocator.LOCKFILE),
                    List.of(YarnBerry.SETTINGS, YarnClassic.SETTINGS),
                    YarnLocator::client),
            new Kind("npm", List.of(Npm.SHRINKWRAP, Npm.LOCKFILE), List.of(), Npm::new));

    private PackageManagerDetector() {}

    static boolean isLockfile(String path) {
        return KINDS.stream().anyMatch(kind -> kind.lockfiles().contains(FileSnapshot.fileName(path)));
    }

    static JsLockfile read(TextFile lockfile) {
        return switch (FileSnapshot.fileName(lockfile.name())) {
            case Pnpm.LOCKFILE -> new PnpmLockfile(lockfile);
            case YarnLocator.LOCKFILE -> new YarnLockfile(lockfile);
            case Bun.LOCKFILE -> new BunLockfile(lockfile);
            default -> new NpmLockfile(lockfile);
        };
    }

    /** A project's top is its package.json, which only a pnpm workspace can do without. */
    static Optional<PackageManager> at(FileSnapshot files, String path) {
        String top = FileSnapshot.join(FileSnapshot.parent(path), PackageJson.NAME);
        if (!path.equals(top)
                && (files.exists(top) || !FileSnapshot.fileName(path).equals(Pnpm.WORKSPACE))) {
            return Optional.empty();
        }
        PackageJson manifest = PackageJson.parse(
                path.equals(top) ? files.require(top) : files.read(top).orElse(TextFile.of(top, "{}")));
        Predicate<String> present = name -> files.exists(FileSnapshot.join(manifest.directory(), name));
        Kind kind = declared(manifest)
                .or(() -> KINDS.stream()
                        .filter(each -> each.lockfiles().stream().anyMatch(present))
                        .findFirst())
                .or(() -> KINDS.stream()
                        .filter(each -> each.settings().stream().anyMatch(present))
                        .findFirst())
                .orElse(KINDS.get(KINDS.size() - 1));
        String lockfile = kind.lockfiles().stream()
                .filter(name -> files.read(FileSnapshot.join(manifest.directory(), name))
                        .isPresent())
                .findFirst()
                .orElse(kind.lockfiles().get(kind.lockfiles().size() - 1));
        return Optional.of(kind.client().apply(new NpmProjectRoot(files, manifest, lockfile)));
    }

    private static Optional<Kind> declared(PackageJson manifest) {
        JsonDocument field = manifest.json().at("packageManager");
        JsonDocument engine = manifest.json().at("devEngines", "packageManager");
        return field.string()
                .filter(text -> !text.isBlank())
                .map(text -> named(
                                JsLockfile.split(text.replaceFirst("^\\^", "")).name())
                        .orElseThrow(() -> field.error("packageManager is " + UntrustedText.quote(text)
                                + ", but must name npm, pnpm, yarn or bun")))
                // A list of several leaves the choice to the lockfile.
                .or(() -> (engine.at("1").exists()
                                ? Optional.<String>empty()
                                : engine.at("name")
                                        .text()
                                        .or(() -> engine.at("0", "name").text()))
                        .flatMap(PackageManagerDetector::named));
    }

    private static Optional<Kind> named(String name) {
        return KINDS.stream().filter(kind -> kind.name().equals(name)).findFirst();
    }

    /** Other package managers' lockfiles beside the project's own. */
    static List<String> strayLockfiles(NpmProjectRoot root) {
        return KINDS.stream()
                .filter(kind -> !kind.lockfiles().contains(root.lockfileName()))
                .flatMap(kind -> kind.lockfiles().stream())
                .map(root::path)
                .filter(root.files()::exists)
                .toList();
    }
}
