package dev.versionx.config;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.versionx.text.UntrustedText;
import java.util.Locale;
import java.util.Optional;

/** How far one package may be updated: to a {@link Target}, or to below a version, as in {@code <19}. */
public record Limit(@JsonValue String text) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Limit {
        if (!text.matches("patch|compatible|latest|< *v?\\d+(\\.\\d+)*")) {
            throw new IllegalArgumentException(
                    UntrustedText.quote(text) + " is not patch, compatible, latest or a bound such as <19");
        }
    }

    public Target target() {
        return below().isPresent() ? Target.LATEST : Target.valueOf(text.toUpperCase(Locale.ROOT));
    }

    /** The bound's digits and dots. */
    public Optional<String> below() {
        return Optional.of(text).filter(limit -> limit.startsWith("<")).map(limit -> limit.replaceAll("[^\\d.]", ""));
    }
}
