package dev.versionx.workspace;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;

/** Files of one kind that pin versions, and that Versionx recognises and cannot read. */
public record Unread(
        String kind,

        @JsonPropertyDescription("The first 20, from the top down.")
        List<String> files,

        int count) {
    static final int MOST_FILES = 20;
    private static final int MOST_IN_A_LINE = 3;

    public String sentence() {
        return "Not read, so not checked: " + kind + " ("
                + String.join(", ", files.subList(0, Math.min(MOST_IN_A_LINE, files.size())))
                + (count > MOST_IN_A_LINE ? " and " + (count - MOST_IN_A_LINE) + " more" : "") + ")";
    }
}
