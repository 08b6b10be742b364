package dev.versionx.ecosystem.pin;

import dev.versionx.text.TextFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the pins in one format of file. It only reads: {@link PinEcosystem} does the editing. */
public interface PinExtractor {
    /** {@code path} is relative to the workspace. */
    boolean reads(String path);

    /** In the file's order. A file that cannot be understood is an error, from {@link TextFile#errorAt}. */
    List<Found> extract(TextFile file);

    /**
     * One pin. If its version is none that the scheme reads, as with a template, it is reported and left alone.
     *
     * @param section where it is in the file. No other ecosystem that reads the file may use the same section.
     * @param digest the commit or hash that moves with the version. It may stand before it or after it.
     */
    record Found(
            String section,
            String name,
            Span version,
            @Nullable Span digest) {}

    /** Offsets in {@link TextFile#text}, with the end excluded. */
    record Span(int start, int end) {}
}
