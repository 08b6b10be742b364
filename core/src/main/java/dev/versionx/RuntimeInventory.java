package dev.versionx;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.OmitEmpty;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.pin.Active;
import dev.versionx.text.UntrustedText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Installed and pinned runtimes, or those that a vendor has. */
public record RuntimeInventory(
        String directory,
        @OmitEmpty List<Entry> runtimes,

        @JsonPropertyDescription("With remote: the vendor's, newest first.") @OmitEmpty
        List<String> versions,

        @JsonPropertyDescription("With remote: the newest stable one that fits.") @Nullable
        String latest,

        @OmitEmpty List<Alias> aliases,
        @OmitEmpty List<Plugins.Entry> plugins) {
    public RuntimeInventory(
            String directory,
            List<Entry> runtimes,
            List<String> versions,
            @Nullable String latest,
            List<Alias> aliases) {
        this(directory, runtimes, versions, latest, aliases, List.of());
    }

    /** One that is pinned has {@code requested} and {@code source}, and one that is installed has {@code path}. */
    public record Entry(
            String tool,
            @Nullable String version,
            boolean installed,
            @Nullable String requested,
            @Nullable String source,
            @Nullable String path) {
        static Entry of(Active active) {
            Install install = active.install();
            return new Entry(
                    UntrustedText.line(active.pin().tool(), 100),
                    active.version(),
                    !active.isMissing(),
                    active.pin().requested(),
                    active.pin().source(),
                    install == null ? null : install.directory().toString());
        }
    }

    public record Alias(String tool, String name, String version) {}
}
