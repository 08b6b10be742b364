package dev.versionx.ecosystem.npm;

import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The Yarn to run: the release that the repository holds, or else the one that {@link ManagerLocator} finds.
 *
 * @param release its path in the workspace. A setting that names one needs trust.
 */
record YarnLocator(NpmProjectRoot root, boolean berry, Optional<String> release) {
    static final String LOCKFILE = "yarn.lock";

    /** The two Yarns share a name and a lockfile's name, and little else. */
    static PackageManager client(NpmProjectRoot root) {
        boolean berry = root.declaredVersion()
                .map(version -> version.isAtLeast(2, 0))
                .or(() -> root.lockfile().filter(file -> !file.text().isBlank()).map(YarnLockfile::isBerry))
                .orElseGet(() -> root.files().exists(root.path(YarnBerry.SETTINGS)));
        return berry ? YarnBerry.of(root) : new YarnClassic(root);
    }

    /** Yarn never hands over to another release by itself. */
    Command command(Context context, Path directory) {
        return release.map(path -> PackageManagerCommand.require(context, "node", "Install Node.js.")
                        .operands(root.files().root().resolve(path).toString()))
                .orElseGet(() -> PackageManagerCommand.require(context, "yarn", howToGet()))
                .in(directory)
                .env("YARN_IGNORE_PATH", "1")
                .env("YARN_ENABLE_TELEMETRY", "0");
    }

    /** The wrong Yarn would ignore the other's options, and rewrite its lockfile. Berry's own patches change with its releases. */
    ManagerLocator.Found find(Context context, Path directory) {
        ManagerLocator locator = berry
                ? new ManagerLocator(root, "yarn", "@yarnpkg/cli-dist", ">=3", usualBerry())
                : new ManagerLocator(root, "yarn", "yarn", "1", "1");
        return release.isPresent()
                ? locator.probe(context, found -> command(found, directory))
                : locator.find(context, berry, found -> command(found, directory));
    }

    /** The releases that write the lockfile's format. */
    private String usualBerry() {
        return switch (root.lockfile()
                .map(file -> new YarnLockfile(file).format())
                .orElse("")) {
            case "6" -> "3";
            case "8" -> "4.0 - 4.13";
            case "9" -> "4.14";
            default -> "4";
        };
    }

    /** An install that may start no program but git. */
    Command guardedInstall(Context context, Path directory) {
        return PackageManagerCommand.guarded(context, command(context, directory), "git")
                .with("install");
    }

    private String howToGet() {
        return PackageManagerCommand.howToGet(root, berry ? "@yarnpkg/cli-dist" : "yarn");
    }

    /** See {@link YarnLockfile#unpinned}. */
    static String unpinned(ResolutionJob job, TextFile lockfile) {
        return new YarnLockfile(lockfile)
                .unpinned(
                        job.moves(),
                        new YarnLockfile(job.root().lockfile().orElseThrow()),
                        job.project().members().stream()
                                .flatMap(member -> member.dependencies().stream())
                                .filter(dependency ->
                                        !dependency.site().section().equals(PackageJson.PEERS))
                                .toList());
    }
}
