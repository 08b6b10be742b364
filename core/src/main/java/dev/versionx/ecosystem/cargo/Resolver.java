package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Scratch;
import dev.versionx.ecosystem.SemVer;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Has cargo bring a scratch copy's lockfile in line. Cargo finds its settings and its toolchain from the working
 * directory, so it runs in the real project and is pointed at the copy's manifest.
 */
final class Resolver {
    private final Context context;
    private final CargoConfig config;
    private final Scratch scratch;
    private final String directory;
    private final List<String> notes = new ArrayList<>();
    private @Nullable String toolchain;

    Resolver(Context context, CargoConfig config, Scratch scratch, String directory) {
        this.context = context;
        this.config = config;
        this.scratch = scratch;
        this.directory = directory;
    }

    Resolution resolve(Optional<CargoLock> before, Resolution.Request request) {
        if (config.string("resolver", "lockfile-path").isPresent()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "cargo's resolver.lockfile-path is set, so it would write outside the scratch copy",
                    "Unset it, and keep Cargo.lock beside Cargo.toml.");
        }
        if (!request.moves().isEmpty()) {
            updatePinned(request.moves());
        }
        update(before.isPresent());
        String path = Snapshot.join(directory, CargoLock.NAME);
        TextFile after = scratch.read(path)
                .orElseThrow(() -> new VersionxException(ErrorCode.TOOL_FAILED, "cargo did not write " + path));
        if (request.cutOff() != null && addsUnchosen(before, after, request.moves())) {
            notes.add("cargo has no cut-off date, so the minimum age does not hold for the other crates that enter "
                    + path + ".");
        }
        return new Resolution(
                Map.of(
                        path,
                        before.map(lock -> LockFormat.keep(lock.toml().file(), after))
                                .orElse(after.text())),
                notes);
    }

    /** With each move pinned for one run, all land together on exactly their versions, which {@code --precise} does one at a time. */
    private void updatePinned(List<Resolution.Move> moves) {
        List<TextFile> edited = moves.stream()
                .map(move -> move.dependency().site().manifest())
                .distinct()
                .map(path -> scratch.read(path).orElseThrow())
                .toList();
        for (TextFile manifest : edited) {
            List<Splice> pins = new ArrayList<>();
            for (Declaration entry : Manifest.parse(manifest).requirements()) {
                moves.stream()
                        .filter(move -> isAt(move.dependency().site(), entry))
                        .findFirst()
                        .ifPresent(move -> pins.add(entry.replacedBy("=" + ((SemVer) move.to()).withoutBuild())));
            }
            scratch.write(manifest.name(), Splice.applyAll(manifest.text(), pins));
        }
        update(true);
        edited.forEach(manifest -> scratch.write(manifest.name(), manifest.bytes()));
    }

    /** Offsets have shifted with the plan's edits. */
    private static boolean isAt(Dependency.Site site, Declaration entry) {
        return site.name().equals(entry.name())
                && site.section().equals(entry.section())
                && site.manifest().equals(entry.node().file().name());
    }

    /** Another toolchain will do for a lockfile that exists, since that keeps its format. */
    private void update(boolean anyToolchain) {
        Command cargo = Cargo.command(context, scratch)
                .in(config.directory())
                .with("update", "--workspace", "--manifest-path")
                .operands(scratch.path(Manifest.in(directory)).toString());
        Command.Result result = (toolchain == null ? cargo : cargo.env("RUSTUP_TOOLCHAIN", toolchain)).run();
        if (!result.succeeded()
                && toolchain == null
                && anyToolchain
                && result.stderr().matches("(?s)error: .{0,40}toolchain .* is not installed.*")) {
            toolchain = defaultToolchain().orElse(null);
            if (toolchain != null) {
                notes.add("The Rust toolchain that " + Manifest.in(directory)
                        + " is pinned to is not installed, so rustup's default one resolved it.");
                result = cargo.env("RUSTUP_TOOLCHAIN", toolchain).run();
            }
        }
        if (!result.succeeded()) {
            throw Resolution.failure("cargo update", result, scratch);
        }
    }

    private Optional<String> defaultToolchain() {
        return Command.find(context, "rustup")
                .map(rustup -> rustup.in(Path.of("/"))
                        .env("RUSTUP_AUTO_INSTALL", "0")
                        .with("default")
                        .run())
                .filter(Command.Result::succeeded)
                .map(result -> result.stdout().split("\\s", 2)[0]);
    }

    private static boolean addsUnchosen(Optional<CargoLock> before, TextFile after, List<Resolution.Move> moves) {
        if (before.filter(lock -> lock.toml().file().text().equals(after.text()))
                .isPresent()) {
            return false;
        }
        Set<Locked> added = new HashSet<>(CargoLock.parse(after).packages());
        before.ifPresent(lock -> added.removeAll(lock.packages()));
        moves.forEach(move -> added.remove(
                new Locked(move.dependency().packageName(), move.to().toString())));
        return !added.isEmpty();
    }
}
