package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.text.Digest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state of the workspace that a plan was made for. */
public record Prereqs(
        @JsonPropertyDescription("BLAKE3 of the hex id of HEAD's commit, or of its tree. Absent outside git.") @Nullable
        Digest headBlake3,

        @JsonPropertyDescription("Absent for the commit.") @Nullable
        Bind bind,

        @JsonPropertyDescription("BLAKE3 of a line \"PATH DIGEST\" for each lockfile in files that exists.")
        Digest lockBlake3,

        List<File> files) {

    public Prereqs {
        files = List.copyOf(files);
    }

    public record File(
            String path,

            @JsonPropertyDescription(
                    "BLAKE3 of the text, as UTF-8 with LF line ends. Absent if the file must not exist.")
            @Nullable
            Digest blake3) {}
}
