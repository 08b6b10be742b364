package dev.versionx.shell;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PathFingerprint;
import dev.versionx.host.PrivateFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Writes the cache from which the native program answers without starting Java. entry.c reads it, and describes the
 * format. The files hold values of [env], so only the user may read them.
 */
public final class ShimCacheWriter {
    /** Shells that differ in a variable that a template uses would otherwise keep replacing each other's entry. */
    private static final int VARIANTS = 4;

    private final Context context;
    private final Path library;

    /** The context has the environment as it was before any activation. */
    public ShimCacheWriter(Context context, Path library) {
        this.context = context;
        this.library = library;
    }

    /** Keeps the output of {@code activate}, for these very words. */
    public void keepActivation(List<String> words, String script) {
        write(
                folder().resolve("activate-" + EnvDelta.mark(library + "\0" + String.join(" ", words))),
                sealed(List.of("A" + script)));
    }

    /** With {@code names}, the entry also holds for each directory below that has no file of those names. */
    void keep(DirectoryEnvironment resolution, List<String> tools, Collection<String> names) {
        long variables = context.env().entrySet().stream()
                .filter(variable -> variable.getKey().matches("(?s)(VERSIONX|RTX)_.*")
                        && !variable.getKey().equals(ShellDialect.ACTIVE))
                .mapToLong(variable -> PathFingerprint.hash(variable.getKey() + "=" + variable.getValue()))
                .sum();
        String directory = resolution.context.cwd().toString();
        String key = PathFingerprint.hex(
                PathFingerprint.hash(library + "\0" + directory + "\0" + String.join(" ", tools)) + variables);
        List<String> conditions = resolution.consulted.variables().stream()
                .map(name -> "e"
                        + EnvDelta.assignment(Map.entry(
                                name, Optional.ofNullable(context.env().get(name)))))
                .toList();
        String variant = "v" + EnvDelta.mark(String.join("\0", conditions));
        List<String> fields = new ArrayList<>(List.of(variant, "d" + directory));
        fields.addAll(conditions);
        names.forEach(name -> fields.add("n" + name));
        resolution.consulted.fingerprints().forEach((path, print) -> fields.add("f" + print + " " + path));
        addAnswer(resolution, fields);
        makeRoom(key, variant);
        write(folder().resolve(key + "-0"), sealed(fields));
    }

    private static void addAnswer(DirectoryEnvironment resolution, List<String> fields) {
        EnvDelta delta = resolution.delta();
        fields.addAll(List.of("I" + delta.id(), "W" + delta.warning(), "T" + delta.status()));
        delta.paths().forEach(path -> fields.add("P" + path));
        delta.variables().entrySet().forEach(variable -> fields.add("S" + EnvDelta.assignment(variable)));
        resolution.sources.forEach(source -> fields.add((source.missing() == null ? "B" : "G") + source.directory()));
        resolution.missing().forEach(tool -> fields.add("M" + tool.pin().tool()));
        if (!resolution.errors.isEmpty()) {
            fields.add("X");
        }
        if (!resolution.absent.isEmpty()) {
            fields.add("V");
        }
    }

    private void makeRoom(String key, String variant) {
        try {
            if (!Files.readString(folder().resolve(key + "-0"), StandardCharsets.ISO_8859_1)
                    .contains("\0" + variant + "\0")) {
                for (int slot = VARIANTS - 1; slot > 0; slot--) {
                    Path older = folder().resolve(key + "-" + (slot - 1));
                    if (Files.exists(older)) {
                        Files.move(older, folder().resolve(key + "-" + slot), StandardCopyOption.ATOMIC_MOVE);
                    }
                }
            }
        } catch (IOException e) {
            // There is no entry yet, or another process is moving them. A lost entry is only worked out again.
        }
    }

    private static String sealed(List<String> fields) {
        String body = fields.stream().map(field -> field + "\0").collect(Collectors.joining());
        return "vx1" + EnvDelta.mark(body) + "\0" + body;
    }

    private Path folder() {
        return context.directories().cache().resolve("shell");
    }

    private void write(Path file, String content) {
        try {
            PrivateFiles.replace(file, content.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            context.progress().report(VersionxException.io("write " + file, e).getMessage());
        }
    }
}
