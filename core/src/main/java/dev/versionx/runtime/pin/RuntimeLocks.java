package dev.versionx.runtime.pin;

import dev.versionx.fleet.FleetFile;
import dev.versionx.git.Git;
import dev.versionx.workspace.LockedRuntime;
import dev.versionx.workspace.VersionxLock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The locked versions of a directory's pins, from the versionx.lock files that apply to it. */
public final class RuntimeLocks {
    private final DirectoryPins pins;
    private final Map<Path, Path> heirs;

    /** An entry of the versionx.lock at this path. */
    public record Locked(Path lock, LockedRuntime runtime) {}

    /** {@code heirs} gives, for each fleet's file, the directory that inherits it. */
    RuntimeLocks(DirectoryPins pins, Map<Path, Path> heirs) {
        this.pins = pins;
        this.heirs = heirs;
    }

    /** What versionx.lock calls a version file. A fleet's counts as lying beside the versionx.toml that inherits it. */
    public Path filedAs(Path file) {
        return heirs.containsKey(file) ? heirs.get(file).resolve(FleetFile.NAME) : file;
    }

    /** The nearest versionx.lock, at or above a pin's file, that has an entry for it. */
    public Optional<Locked> of(Pin pin) {
        Path file = pin.file() == null ? null : filedAs(pin.file());
        return file == null
                ? Optional.empty()
                : from(file.getParent())
                        .filter(locked -> locked.runtime().tool().equals(pin.tool())
                                && locked.lock()
                                        .resolveSibling(locked.runtime().file())
                                        .equals(file)
                                && locked.runtime().requested().equals(pins.wanted(pin)))
                        .findFirst();
    }

    /** The entries of every versionx.lock from a directory upwards, as far as the top of its repository. */
    public Stream<Locked> from(@Nullable Path start) {
        List<Locked> entries = new ArrayList<>();
        for (Path directory = start;
                directory != null;
                directory = Git.isTop(directory) ? null : directory.getParent()) {
            Path lock = directory.resolve(VersionxLock.FILE);
            pins.consulted()
                    .read(lock)
                    .ifPresent(file -> VersionxLock.parse(file)
                            .runtimes()
                            .forEach(runtime -> entries.add(new Locked(lock, runtime))));
        }
        return entries.stream();
    }

    /** Those from the pins' own directory upwards. */
    public Stream<Locked> all() {
        return from(pins.context().cwd());
    }
}
