package dev.versionx.runtime.pin;

import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.host.DirectoryListingCache;
import dev.versionx.host.PathFingerprint;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The files and variables, present or not, that a result depends on. It stays valid until one changes. */
public final class ConsultedInputs {
    private final Context context;
    private final DirectoryListingCache listings = new DirectoryListingCache();
    private final Map<Path, Optional<TextFile>> read = new LinkedHashMap<>();
    private final Map<Path, String> fingerprints = Collections.synchronizedMap(new LinkedHashMap<>());
    private final Set<String> variables = new TreeSet<>(List.of(
            "HOME",
            "VERSIONX_CONFIG_DIR",
            "VERSIONX_DATA_DIR",
            "VERSIONX_PLATFORM",
            "XDG_CONFIG_HOME",
            "XDG_DATA_HOME"));

    public ConsultedInputs(Context context) {
        this.context = context;
    }

    public Optional<TextFile> read(Path file) {
        note(file);
        return read.computeIfAbsent(file, unused -> FileSnapshot.load(file, file.toString()));
    }

    /** As {@link #read}, for one of the many names that a directory is asked for. */
    public Optional<TextFile> search(Path file) {
        if (!fingerprints.containsKey(file) && listings.lacks(file)) {
            fingerprints.put(file, PathFingerprint.NOTHING);
            read.put(file, Optional.empty());
        }
        return read(file);
    }

    public Optional<String> variable(String name) {
        variables.add(name);
        return context.variable(name);
    }

    /** As {@link #variable}, for one whose empty value counts. */
    public Optional<String> exactly(String name) {
        variables.add(name);
        return Optional.ofNullable(context.env().get(name));
    }

    /** A file that is about to be read elsewhere, or a directory whose entries count. */
    public void note(Path path) {
        fingerprints.computeIfAbsent(path, PathFingerprint::of);
    }

    /** Each path as it was just before its first use, so that a change during the work is noticed too. */
    public Map<Path, String> fingerprints() {
        return new LinkedHashMap<>(fingerprints);
    }

    /** Files and directories. One that is absent counts by its absence. */
    public List<Path> paths() {
        return List.copyOf(fingerprints.keySet());
    }

    /** Besides these, every variable that matches {@link DirectoryPins#VARIABLE} counts. */
    public List<String> variables() {
        return List.copyOf(variables);
    }
}
