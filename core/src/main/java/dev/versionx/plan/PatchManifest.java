package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.text.Patch;
import org.jspecify.annotations.Nullable;

/** Adds one dependency to a manifest, where {@code from} is absent, or removes one, where {@code to} is. */
@JsonTypeName("patch_manifest")
public record PatchManifest(
        String description,
        String effect,
        String manifest,
        String section,
        String name,
        @Nullable String from,
        @Nullable String to,

        @JsonPropertyDescription("Apply checks that it adds or removes this dependency, and does nothing else.")
        Patch patch)
        implements Step.Edit {

    public static PatchManifest of(
            String manifest, String section, String name, @Nullable String from, @Nullable String to, Patch patch) {
        return new PatchManifest(
                (to == null ? "Remove " + name : "Add " + name + " " + to).strip(),
                (to == null ? "Removes it from " : "Adds it to ") + section + " in " + manifest,
                manifest,
                section,
                name,
                from,
                to,
                patch);
    }

    @Override
    public String path() {
        return manifest;
    }

    @Override
    public PatchManifest reversed() {
        return of(manifest, section, name, to, from, patch.reversed());
    }
}
