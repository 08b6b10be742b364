package dev.versionx.release.changeset;

import dev.versionx.files.FileSnapshot;
import dev.versionx.json.Json;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.TextFile;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * {@code .changeset/pre.json}, which {@code changeset pre enter} writes. While it is there, a prerelease keeps the
 * changesets that it used: changesets 2 lists them in it, and changesets 3 moves them to {@link #USED_DIRECTORY}.
 *
 * @param label absent once {@code changeset pre exit} has run
 * @param used absent where it has no such list
 */
public record PrereleaseModeFile(
        TextFile file, @Nullable String label, @Nullable List<String> used) {
    public static final String FILE = Changeset.DIRECTORY + "/pre.json";
    public static final String USED_DIRECTORY = Changeset.DIRECTORY + "/pre";

    public static Optional<PrereleaseModeFile> read(FileSnapshot files) {
        return files.read(FILE).map(PrereleaseModeFile::parse);
    }

    private static PrereleaseModeFile parse(TextFile file) {
        JsonDocument json = JsonDocument.parse(file);
        String mode = ChangesetConfig.choice(json.at("mode"), "pre", "exit")
                .orElseThrow(() -> json.error("there is no mode"));
        String label = json.at("tag").string().orElseThrow(() -> json.error("there is no tag"));
        return new PrereleaseModeFile(
                file,
                mode.equals("pre") ? label : null,
                json.at("changesets").exists() ? json.at("changesets").strings() : null);
    }

    /** Whether an earlier prerelease used it, and it now waits for the release. */
    public boolean holdsBack(Changeset changeset) {
        return label != null
                && (changeset.file().name().startsWith(USED_DIRECTORY + "/")
                        || (used != null && used.contains(changeset.id())));
    }

    /** The file's text, with these changesets listed as well. */
    public String listing(List<Changeset> more) {
        ObjectNode json = (ObjectNode) Json.MAPPER.readTree(file.text());
        ArrayNode ids = json.putArray("changesets");
        Stream.concat(
                        Stream.ofNullable(used).flatMap(List::stream),
                        more.stream().map(Changeset::id))
                .distinct()
                .sorted()
                .forEach(ids::add);
        return Json.pretty(json) + "\n";
    }
}
