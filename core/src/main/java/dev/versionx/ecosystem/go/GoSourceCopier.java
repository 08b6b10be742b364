package dev.versionx.ecosystem.go;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.text.InputLimits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Go decides what a module needs from its imports, so the scratch copy must have its code. None of it is compiled. */
final class GoSourceCopier {
    private static final Pattern FIRST_DECLARATION = Pattern.compile("(?m)^(?:func|type|var|const)\\b");
    private static final Pattern IMPORT =
            Pattern.compile("(?m)^\\s*+(?:import\\s*+\\(?\\s*+)?(?:[\\w.]++\\s*+)?[\"`]([^\"`\\s]+)[\"`]");

    private final Path root;
    private final ScratchCopy scratch;
    private final Set<String> imports = new HashSet<>();

    private GoSourceCopier(Path root, ScratchCopy scratch) {
        this.root = root;
        this.scratch = scratch;
    }

    /** Copies the Go files of the module in this directory, and gives the packages that they import. */
    static Set<String> copy(Path root, ScratchCopy scratch, String directory) {
        GoSourceCopier sources = new GoSourceCopier(root, scratch);
        sources.visit(directory, true);
        return sources.imports;
    }

    /** What stands before the first declaration. A generated file may be of any size, but its imports come first. */
    private static String head(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] start = in.readNBytes(InputLimits.SHORT_FILE.mostAsInt());
            return FIRST_DECLARATION.split(new String(start, StandardCharsets.ISO_8859_1), 2)[0];
        }
    }

    /** Patterns pass over testdata and names that start with an underscore, but a package there can still be imported. */
    private void visit(String directory, boolean top) {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(root.resolve(directory))) {
            for (Path entry : entries) {
                String name = entry.getFileName().toString();
                String path = FileSnapshot.join(directory, name);
                if (!Files.isReadable(entry) || name.equals(".git") || (top && name.equals("vendor"))) {
                    continue;
                }
                if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
                    if (!Files.isRegularFile(entry.resolve(GoModFile.MODULE))
                            && !Files.exists(entry.resolve("CACHEDIR.TAG"))
                            && !scratch.aside(".").startsWith(entry.normalize())) {
                        visit(path, false);
                    }
                } else if (name.endsWith(".go") && Files.isRegularFile(entry)) {
                    scratch.copy(path);
                    IMPORT.matcher(head(entry)).results().forEach(found -> imports.add(found.group(1)));
                }
            }
        } catch (IOException e) {
            throw VersionxException.io("copy the Go files in " + directory, e);
        }
    }
}
