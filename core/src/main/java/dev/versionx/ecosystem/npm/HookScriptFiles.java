package dev.versionx.ecosystem.npm;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.text.Digest;
import dev.versionx.text.InputLimits;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The files that a setting names, with those that they load by a relative path. They are trusted and copied together. */
final class HookScriptFiles {
    private static final Pattern LOADED =
            Pattern.compile("(?:require|import|from)\\s*\\(?\\s*['\"](\\.\\.?/[\\w./@-]{1,200})['\"]");
    private static final List<String> ENDINGS = List.of("", ".js", ".cjs", ".json", "/index.js");

    private final Map<String, Digest> files = new TreeMap<>();

    /** Paths that lead to no file are passed over. */
    HookScriptFiles(NpmProjectRoot root, List<String> paths) {
        paths.forEach(path -> add(root.files().root(), path));
    }

    private void add(Path workspace, String path) {
        if (files.containsKey(path) || !Files.isRegularFile(workspace.resolve(path))) {
            return;
        }
        try {
            byte[] bytes = InputLimits.FILE.read(workspace.resolve(path), path);
            files.put(path, Digest.of(bytes));
            LOADED.matcher(new String(bytes, StandardCharsets.ISO_8859_1))
                    .results()
                    .forEach(loaded -> ENDINGS.forEach(ending ->
                            add(workspace, FileSnapshot.join(FileSnapshot.parent(path), loaded.group(1) + ending))));
        } catch (IOException e) {
            throw VersionxException.io("read " + path, e);
        }
    }

    String content() {
        return files.toString();
    }

    /** One at an absolute path is found where it is. */
    void copyTo(ResolutionJob job) {
        files.keySet().stream().filter(path -> !path.startsWith("/")).forEach(job::copy);
    }
}
