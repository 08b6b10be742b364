package dev.versionx.runtime.everywhere;

import dev.versionx.text.TextFile;
import java.util.Arrays;
import java.util.List;

/** The versions of a runtime that a Dockerfile, a workflow or a manifest's engines select. */
public final class MentionedVersions {
    private MentionedVersions() {}

    /** A lower bound, such as {@code >=20}, says what is supported and selects nothing, so it is left out. */
    public static List<String> in(TextFile file, String tool) {
        if (!RuntimeMentionEditor.mayBeIn(file.name()) || !RuntimeImages.mayName(file.text(), tool)) {
            return List.of();
        }
        return RuntimeMentionEditor.in(file.name(), file, tool).stream()
                .flatMap(mention -> Arrays.stream(mention.text().split(",|\\|\\|", -1)))
                .map(text -> text.replaceAll("[\"']", "").strip().replaceFirst("^[~^=]+\\s*", ""))
                .filter(text -> !text.isEmpty() && !text.matches("[<>].*"))
                .toList();
    }
}
