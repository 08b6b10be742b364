package dev.versionx.workspace;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.tomlj.Toml;

/** versionx.lock: the native lockfiles that were last synced, and what each pinned runtime resolved to. It is sorted, and holds nothing of the machine. */
public record VersionxLock(
        SortedMap<String, Entry> lockfiles, List<LockedRuntime> runtimes, SortedMap<String, String> fleets) {
    public static final VersionxLock EMPTY =
            new VersionxLock(Collections.emptySortedMap(), List.of(), Collections.emptySortedMap());
    public static final String FILE = "versionx.lock";
    private static final long FORMAT = 1;

    public record Entry(String manager, String blake3) {}

    public VersionxLock {
        runtimes = runtimes.stream()
                .sorted(Comparator.comparing(LockedRuntime::file)
                        .thenComparing(LockedRuntime::tool)
                        .thenComparing(LockedRuntime::requested))
                .toList();
    }

    public static VersionxLock parse(TextFile file) {
        TomlNode top = TomlNode.parse(file);
        TomlNode format = top.at("format");
        if (!format.value().equals(Optional.of(FORMAT))) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    format.error("the format is "
                                    + UntrustedText.line(
                                            format.value().orElse("absent").toString(), 20)
                                    + ", and this release reads format " + FORMAT)
                            .getMessage(),
                    "Upgrade Versionx, or delete " + FILE + " and run: versionx sync");
        }
        SortedMap<String, Entry> lockfiles = new TreeMap<>();
        top.at("lockfile")
                .elements()
                .forEach(entry ->
                        lockfiles.put(text(entry, "path"), new Entry(text(entry, "manager"), text(entry, "blake3"))));
        SortedMap<String, String> fleets = new TreeMap<>();
        for (TomlNode fleet : top.at("fleet").elements()) {
            String commit = fleet.at("commit").string().orElse("");
            if (!fleet.at("name").exists() || !commit.matches("[0-9a-f]{40}|[0-9a-f]{64}")) {
                throw fleet.error("a fleet needs a name and the whole id of a commit");
            }
            fleets.put(text(fleet, "name"), commit);
        }
        return new VersionxLock(
                lockfiles,
                top.at("runtime").elements().stream().map(LockedRuntime::parse).toList(),
                fleets);
    }

    private static String text(TomlNode entry, String key) {
        return entry.at(key).string().orElseThrow(() -> entry.error("a lockfile has no " + key));
    }

    /** With new digests for those of its lockfiles that are among these files. */
    public VersionxLock following(Map<String, TextFile> changed) {
        SortedMap<String, Entry> followed = new TreeMap<>(lockfiles);
        changed.forEach((path, file) -> followed.computeIfPresent(
                path,
                (unused, entry) -> new Entry(entry.manager(), file.digest().hex())));
        return new VersionxLock(followed, runtimes, fleets);
    }

    public String text() {
        StringBuilder text = new StringBuilder(
                "# Written by `versionx sync`. Commit it, and do not edit it.\nformat = " + FORMAT + "\n");
        lockfiles.forEach((path, entry) -> text.append("\n[[lockfile]]\npath = \"")
                .append(Toml.tomlEscape(path))
                .append("\"\nmanager = \"")
                .append(Toml.tomlEscape(entry.manager()))
                .append("\"\nblake3 = \"")
                .append(Toml.tomlEscape(entry.blake3()))
                .append("\"\n"));
        runtimes.forEach(runtime -> text.append(runtime.text()));
        fleets.forEach((name, commit) ->
                text.append("\n[[fleet]]\nname = \"%s\"\ncommit = \"%s\"\n".formatted(Toml.tomlEscape(name), commit)));
        return text.toString();
    }
}
