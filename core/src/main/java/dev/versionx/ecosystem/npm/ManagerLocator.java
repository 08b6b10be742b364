package dev.versionx.ecosystem.npm;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.WorkspaceGlobs;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Finds a pnpm, Yarn or Bun that suits a project: the one on PATH, or else one that npm fetches into the cache. npm runs
 * away from the repository and with no scripts, so the repository chooses a version and never an address.
 *
 * @param name the program's
 * @param npmPackage the package that its makers publish it in
 * @param supported the versions that can work on this project's lockfile
 * @param usual the range to fetch where the project declares no version
 */
record ManagerLocator(NpmProjectRoot root, String name, String npmPackage, NpmRange supported, String usual) {
    /** Where a package puts the program: its own script, or a package for this platform. */
    private static final List<String> FOLDERS = List.of("node_modules/@pnpm/exe.*", "node_modules/@oven/*/bin");

    /** {@code context} has the program first on its PATH. */
    record Found(Context context, SemVer version) {}

    ManagerLocator(NpmProjectRoot root, String name, String npmPackage, String supported, String usual) {
        this(root, name, npmPackage, NpmRange.parse(supported).orElseThrow(), usual);
    }

    String howToGet() {
        return PackageManagerCommand.howToGet(root, npmPackage);
    }

    /** {@code exact} is for a program whose lockfiles differ from one release to the next. */
    Found find(Context context, boolean exact, Function<Context, Command> command) {
        Optional<SemVer> declared = root.declaredVersion();
        Found own;
        try {
            own = probe(context, command);
        } catch (VersionxException e) {
            context.cancellation().check();
            return fetch(context, command).orElseThrow(() -> e);
        }
        return exact
                        && declared.filter(version -> !version.equals(own.version()))
                                .isPresent()
                ? fetch(context, command).orElse(own)
                : own;
    }

    /** Another major than the declared one reads other settings, and is an error. */
    Found probe(Context context, Function<Context, Command> command) {
        Command.Result result = command.apply(context).with("--version").run();
        SemVer found = PackageManagerCommand.versionIn(result)
                .orElseThrow(() -> unusable(name + " --version failed:\n"
                        + UntrustedText.block((result.stderr() + "\n" + result.stdout()).strip())));
        Optional<SemVer> declared = root.declaredVersion();
        if (declared.filter(version -> !version.major().equals(found.major())).isPresent()) {
            throw unusable(root.manifest().path() + " asks for " + name + " " + declared.get()
                    + ", but the one found is " + found);
        } else if (!supported.allowsAsPeer(found)) {
            throw unusable(root.lockfilePath() + " needs " + needed() + ", but the one found is " + found);
        }
        return new Found(context, found);
    }

    private String needed() {
        String program = name.equals("pnpm") ? name : name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
        return program + " " + supported.text().replaceFirst("^>=([\\d.]+)$", "$1 or later");
    }

    private VersionxException unusable(String why) {
        return new VersionxException(ErrorCode.TOOL_FAILED, why, howToGet());
    }

    private Optional<Found> fetch(Context context, Function<Context, Command> command) {
        Optional<SemVer> declared = root.declaredVersion();
        if (declared.filter(version -> !supported.allowsAsPeer(version)).isPresent()) {
            return Optional.empty();
        }
        String wanted = npmPackage + "@" + declared.map(SemVer::toString).orElse(usual);
        Path home = PackageManagerCommand.inCache(context, "managers").resolve(wanted.replaceAll("[^\\w.@-]", "_"));
        if (!Files.isDirectory(home) && !download(context, wanted, home)) {
            return Optional.empty();
        }
        for (Path folder : Stream.concat(
                        WorkspaceGlobs.directories(home, FOLDERS).stream()
                                .sorted()
                                .map(home::resolve),
                        Stream.of(home.resolve("node_modules/.bin")))
                .filter(each -> Files.isExecutable(each.resolve(name)))
                .toList()) {
            Map<String, String> env = new HashMap<>(context.env());
            env.put("PATH", folder + ":" + String.join(":", Command.searchPath(context)));
            try {
                return Optional.of(probe(context.withEnv(env), command));
            } catch (VersionxException e) {
                // It is built for another C library or processor, or needs a newer Node.
                context.cancellation().check();
            }
        }
        return Optional.empty();
    }

    /** It appears whole or not at all, so several processes may fetch it at once. */
    private static boolean download(Context context, String wanted, Path home) {
        Optional<Command> npm = Command.find(context, "npm");
        if (npm.isEmpty()
                || context.offline()
                || context.variable("COREPACK_ENABLE_NETWORK").equals(Optional.of("0"))) {
            return false;
        }
        context.progress().report("Fetching " + wanted);
        try {

            Path partial = Files.createTempDirectory(PrivateFiles.createDirectory(home.resolveSibling("")), ".partial");
            try {
                Files.writeString(partial.resolve(PackageJson.NAME), "{}");
                if (PackageManagerCommand.withoutDownloads(npm.get())
                        .in(partial)
                        .with("install", "--prefix=.", "--ignore-scripts", "--no-audit", "--no-fund", "--global=false")
                        .with("--dry-run=false", "--package-lock-only=false", "--include=optional", "--bin-links=true")
                        .operands(wanted)
                        .run()
                        .succeeded()) {
                    Files.move(partial, home, StandardCopyOption.ATOMIC_MOVE);
                }
            } finally {
                if (Files.exists(partial)) {
                    PrivateFiles.deleteTree(partial);
                }
            }
        } catch (IOException e) {
            if (!Files.isDirectory(home)) {
                throw VersionxException.io("fetch " + wanted + " into " + home, e);
            }
        }
        return Files.isDirectory(home);
    }
}
