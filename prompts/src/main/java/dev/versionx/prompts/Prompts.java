package dev.versionx.prompts;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Loads the text files that lie beside this class. */
public final class Prompts {
    private static final List<String> NAMES =
            List.of("safe_update", "review_plan", "setup_repository", "undo_change", "release");

    private Prompts() {}

    public static List<Prompt> all() {
        return NAMES.stream().map(Prompts::load).toList();
    }

    public static Optional<Prompt> find(String name) {
        return NAMES.contains(name) ? Optional.of(load(name)) : Optional.empty();
    }

    /** What a client tells its model about the server as a whole. */
    public static String instructions(boolean readOnly) {
        return readOnly ? text("instructions") + "\n" + text("read-only") : text("instructions");
    }

    private static Prompt load(String name) {
        return Prompt.parse(name, text(name));
    }

    private static String text(String name) {
        try (InputStream in = Objects.requireNonNull(Prompts.class.getResourceAsStream(name + ".txt"), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
