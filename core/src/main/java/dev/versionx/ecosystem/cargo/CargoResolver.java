package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.version.SemVer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Has cargo bring a scratch copy's lockfile in line. Cargo finds its settings and its toolchain from the working
 * directory, so it runs in the real project and is pointed at the copy's manifest.
 */
final class CargoResolver {
    private final Context context;
    private final CargoConfig config;
    private final ScratchCopy scratch;
    private final String directory;
    private final Optional<CargoLock> before;
    private final Resolution.Request request;
    private final String path;
    private final List<String> notes = new ArrayList<>();
    private @Nullable String toolchain;

    CargoResolver(
            Context context,
            CargoConfig config,
            ScratchCopy scratch,
            String directory,
            Optional<CargoLock> before,
            Resolution.Request request) {
        this.context = context;
        this.config = config;
        this.scratch = scratch;
        this.directory = directory;
        this.before = before;
        this.request = request;
        this.path = FileSnapshot.join(directory, CargoLock.NAME);
    }

    /** {@code member} is the manifest of any package of the workspace, which holds the ceilings while cargo runs. */
    Resolution resolve(Optional<String> member, CargoMinimumAge age) {
        if (config.string("resolver", "lockfile-path").isPresent()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "cargo's resolver.lockfile-path is set, so it would write outside the scratch copy",
                    "Unset it, and keep Cargo.lock beside Cargo.toml.");
        }
        if (before.isEmpty() && request.goal() != Resolution.Goal.SYNC) {
            Command.Result result = update(List.of());
            return result.succeeded() ? new Resolution(Map.of(), notes) : refused(result, Set.of());
        }
        Command.Result result = updatePinned(member, List.of());
        if (!result.succeeded()) {
            return refused(
                    result,
                    request.moves().stream()
                            .map(move -> move.dependency().packageName() + " " + pin(move))
                            .collect(Collectors.toSet()));
        }
        if (member.isPresent()) {
            stepBack(member, age);
        }
        CargoLock after = written();
        List<ResolutionConflict> tooYoung = age.judge(after, path, notes::add);
        if (!tooYoung.isEmpty()) {
            return Resolution.refused(tooYoung);
        }
        TextFile text = after.toml().file();
        return new Resolution(
                Map.of(
                        path,
                        before.map(lock -> CargoLockFormat.keep(lock.toml().file(), text))
                                .orElse(text.text())),
                notes);
    }

    private Resolution refused(Command.Result result, Set<String> pins) {
        return Resolution.refused(List.of(CargoFailureParser.in(result, scratch, pins)
                .orElseThrow(() -> Resolution.failure("cargo update", result, scratch))));
    }

    /**
     * Resolves again under a ceiling for each crate that is too young, all at once, since crates that pin each other
     * cannot step back one at a time. What an older crate brings in may be too young in turn, so it takes rounds.
     */
    private void stepBack(Optional<String> member, CargoMinimumAge age) {
        Set<CargoMinimumAge.Ceiling> tried = new HashSet<>();
        List<CargoMinimumAge.Ceiling> ceilings = new ArrayList<>();
        CargoLock best = written();
        while (ceilings.addAll(age.ceilings(best).stream().filter(tried::add).toList())) {
            Command.Result result = updatePinned(member, ceilings);
            while (!result.succeeded() && dropBlamed(ceilings, result)) {
                result = updatePinned(member, ceilings);
            }
            if (!result.succeeded()) {
                scratch.write(path, best.toml().file().text());
                break;
            }
            best = written();
        }
        // A ceiling holds within one line. Where a parent's range spans several, only this moves it to an older one.
        for (Map.Entry<String, SemVer> older : age.olderLines(best).entrySet()) {
            run(cargo().with("--package").operands(older.getKey()).option("--precise=", older.getValue()));
        }
    }

    private static boolean dropBlamed(List<CargoMinimumAge.Ceiling> ceilings, Command.Result result) {
        Set<String> contested = CargoFailureParser.contested(result);
        return ceilings.removeIf(ceiling -> contested.contains(ceiling.crate()));
    }

    /** With each move pinned for one run, all land together on exactly their versions, which {@code --precise} does one at a time. */
    private Command.Result updatePinned(Optional<String> member, List<CargoMinimumAge.Ceiling> ceilings) {
        before.ifPresent(lock -> scratch.write(path, lock.toml().file().text()));
        List<TextFile> edited = Stream.concat(
                        request.moves().stream()
                                .map(move -> move.dependency().site().manifest()),
                        member.stream().filter(unused -> !ceilings.isEmpty()))
                .distinct()
                .map(name -> scratch.read(name).orElseThrow())
                .toList();
        Command.Result result = scratch.withEdited(
                edited,
                manifest -> pinned(manifest)
                        + (member.equals(Optional.of(manifest.name())) ? CargoMinimumAge.table(ceilings) : ""),
                () -> update(unlocked()));
        return result.succeeded() && !edited.isEmpty() ? update(List.of()) : result;
    }

    private String pinned(TextFile manifest) {
        return Splice.applyAll(
                manifest.text(),
                CargoManifest.parse(manifest).requirements().stream()
                        .flatMap(entry -> request.moves().stream()
                                .filter(move -> move.isAt(entry.site()))
                                .limit(1)
                                .map(move -> entry.replacedBy(pin(move))))
                        .toList());
    }

    private static String pin(Resolution.Move move) {
        return "=" + ((SemVer) move.to()).withoutBuild();
    }

    /** Never a git dependency, whose newest commit has no version and no publish date. */
    private List<String> unlocked() {
        return before.stream()
                .flatMap(lock -> lock.entries()
                        .filter(CargoLock.Entry::isFromRegistry)
                        .filter(entry -> request.unlocks(entry.name()))
                        .map(lock::specOf))
                .toList();
    }

    private CargoLock written() {
        return CargoLock.parse(scratch.read(path)
                .orElseThrow(() -> new VersionxException(ErrorCode.TOOL_FAILED, "cargo did not write " + path)));
    }

    private Command.Result update(List<String> unlocked) {
        Command cargo = cargo().withIf(unlocked.isEmpty(), "--workspace");
        unlocked.forEach(spec -> cargo.option("--package=", spec));
        return run(cargo);
    }

    /** Unless the user chose otherwise, an update prefers transitive crates that the project's Rust can build. */
    private Command cargo() {
        Command cargo = CargoCommand.command(context, scratch)
                .in(config.directory())
                .with("update", "--manifest-path")
                .operands(scratch.path(CargoManifest.in(directory)).toString());
        return request.goal() == Resolution.Goal.SYNC
                        || config.string("resolver", "incompatible-rust-versions")
                                .isPresent()
                ? cargo
                : cargo.env("CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS", "fallback");
    }

    /** Another toolchain will do unless a lockfile is made, since one that exists keeps its format. */
    private Command.Result run(Command cargo) {
        Command.Result result = (toolchain == null ? cargo : cargo.env("RUSTUP_TOOLCHAIN", toolchain)).run();
        if (!result.succeeded()
                && toolchain == null
                && (before.isPresent() || request.goal() != Resolution.Goal.SYNC)
                && result.stderr().matches("(?s)error: .{0,40}toolchain .* is not installed.*")) {
            toolchain = defaultToolchain().orElse(null);
            if (toolchain != null) {
                notes.add("The Rust toolchain that " + CargoManifest.in(directory)
                        + " is pinned to is not installed, so rustup's default one resolved it.");
                result = cargo.env("RUSTUP_TOOLCHAIN", toolchain).run();
            }
        }
        return result;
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
}
