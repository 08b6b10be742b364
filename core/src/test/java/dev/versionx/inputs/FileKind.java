package dev.versionx.inputs;

import dev.versionx.files.FileSnapshot;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A kind of file that Versionx reads, and the way that the product reads and edits it.
 *
 * @param sample holds {@link #OLD} once, as a value that the reader must give. {@link #NOTE} stands for free text.
 * @param beside the other files that it needs
 * @param editor changes the version to {@link #NEW}. Empty for a kind that we never edit in place.
 */
record FileKind(
        String name,
        String path,
        String sample,
        Map<String, String> beside,
        Function<Sandbox, Object> reader,
        Optional<Function<Sandbox, String>> editor) {
    static final String OLD = "1.2.3";
    static final String NEW = "1.2.4";
    static final String NOTE = "NOTE";

    static FileKind of(String path, String sample, Function<TextFile, Object> reader) {
        return inPlace(path, sample, sandbox -> reader.apply(load(sandbox, path)));
    }

    /** For a reader that finds the file itself. */
    static FileKind inPlace(String path, String sample, Function<Sandbox, Object> reader) {
        return new FileKind(
                FileSnapshot.fileName(path).replaceFirst("^\\.", ""), path, sample, Map.of(), reader, Optional.empty());
    }

    FileKind named(String other) {
        return new FileKind(other, path, sample, beside, reader, editor);
    }

    FileKind beside(Map<String, String> files) {
        return new FileKind(name, path, sample, files, reader, editor);
    }

    FileKind edited(Function<TextFile, String> edit) {
        return editedInPlace(sandbox -> edit.apply(load(sandbox, path)));
    }

    FileKind editedInPlace(Function<Sandbox, String> edit) {
        return new FileKind(name, path, sample, beside, reader, Optional.of(edit));
    }

    /** Whether its format allows only Unicode, or we pass its free text on. */
    boolean needsUnicode() {
        return path.matches(".*\\.(toml|ya?ml)|(Cargo|uv|poetry|versionx)\\.lock|\\.changeset/.*\\.md");
    }

    /** Whether a space at the start of a line has a meaning. */
    boolean indents() {
        return path.matches(".*\\.(ya?ml|md)|yarn\\.lock|\\.yarnrc|\\.gitignore");
    }

    /** Go takes a carriage return for a space, so we refuse a file that has no other line end. */
    boolean needsLineFeeds() {
        return path.matches("go\\.(mod|work)");
    }

    void prepare(Sandbox sandbox) {
        beside.forEach(sandbox::write);
    }

    String read(Sandbox sandbox, byte[] content) {
        return String.valueOf(reader.apply(sandbox.write(path, content)));
    }

    /** The bytes that the edit of the file last read would leave. */
    Optional<byte[]> edit(Sandbox sandbox) {
        return editor.map(
                edit -> load(sandbox, path).withText(edit.apply(sandbox)).bytes());
    }

    private static TextFile load(Sandbox sandbox, String path) {
        return FileSnapshot.load(sandbox.root().resolve(path), path).orElseThrow();
    }

    @Override
    public String toString() {
        return name;
    }
}
