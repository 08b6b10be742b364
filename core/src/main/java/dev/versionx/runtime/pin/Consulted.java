package dev.versionx.runtime.pin;

import dev.versionx.ecosystem.Snapshot;
import dev.versionx.host.Context;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Every file and variable that an answer rests on, whether it was there or not. While none changes, the answer holds. */
public final class Consulted {
    private final Context context;
    private final Map<Path, Optional<TextFile>> read = new LinkedHashMap<>();
    private final Set<Path> others = new LinkedHashSet<>();
    private final Set<String> variables = new TreeSet<>(List.of(
            "HOME",
            "VERSIONX_CONFIG_DIR",
            "VERSIONX_DATA_DIR",
            "VERSIONX_PLATFORM",
            "XDG_CONFIG_HOME",
            "XDG_DATA_HOME"));

    Consulted(Context context) {
        this.context = context;
    }

    public Optional<TextFile> read(Path file) {
        return read.computeIfAbsent(file, unused -> Snapshot.load(file, file.toString()));
    }

    public Optional<String> variable(String name) {
        variables.add(name);
        return context.variable(name);
    }

    /** A file that was read elsewhere, or a directory whose entries count. */
    public void note(Path path) {
        others.add(path);
    }

    /** Files and directories. One that is absent counts by its absence. */
    public List<Path> paths() {
        return Stream.concat(read.keySet().stream(), others.stream()).distinct().toList();
    }

    /** Besides these, every variable that matches {@link Pins#VARIABLE} counts. */
    public List<String> variables() {
        return List.copyOf(variables);
    }
}
