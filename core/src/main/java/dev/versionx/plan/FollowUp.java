package dev.versionx.plan;

import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.stream.Collectors;

/** Lockfiles that a saga leaves behind their manifests, since they cannot take versions that are not published yet. */
public record FollowUp(List<String> lockfiles, List<Awaited> awaits) {
    public record Awaited(String ecosystem, String name, String version) {
        @Override
        public String toString() {
            return name + "@" + version;
        }
    }

    /** In words, from fields that may come from anyone. */
    public String describe() {
        if (awaits.isEmpty()) {
            return UntrustedText.line(
                    String.join(", ", lockfiles) + " must follow a member that it locks by its path", 600);
        }
        return UntrustedText.line(
                String.join(", ", lockfiles) + " cannot be resolved until "
                        + awaits.stream().map(Awaited::toString).collect(Collectors.joining(", "))
                        + (awaits.size() == 1 ? " is" : " are") + " published",
                600);
    }
}
