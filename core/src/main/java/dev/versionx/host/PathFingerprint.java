package dev.versionx.host;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * A hash of a file or directory that the native program can compute too (see entry.c). It hashes content, since
 * timestamps miss a second edit within one tick of the clock.
 */
public final class PathFingerprint {
    public static final String NOTHING = "-";

    private static final long LARGEST = 8 << 20;

    private PathFingerprint() {}

    /** {@code -} for nothing, {@code f} and a hash of a file's bytes, {@code d} and one of a directory's names, or {@code ?}. */
    public static String of(Path path) {
        if (!Files.exists(path)) {
            return NOTHING;
        }
        try {
            if (!Files.isDirectory(path)) {
                return Files.isRegularFile(path) && Files.size(path) <= LARGEST
                        ? "f" + hex(hash(Files.readAllBytes(path)))
                        : "?";
            }
            long sum = 0;
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
                for (Path entry : entries) {
                    sum += hash(entry.getFileName().toString());
                }
            }
            return "d" + hex(sum);
        } catch (IOException | DirectoryIteratorException e) {
            return "?";
        }
    }

    public static long hash(String text) {
        return hash(text.getBytes(StandardCharsets.UTF_8));
    }

    /** FNV-1a, which is no defence against anyone: a collision only keeps an answer that was given before. */
    private static long hash(byte[] bytes) {
        long hash = 0xcbf29ce484222325L;
        for (byte next : bytes) {
            hash = (hash ^ (next & 0xFF)) * 0x100000001b3L;
        }
        return hash;
    }

    public static String hex(long hash) {
        return HexFormat.of().toHexDigits(hash);
    }
}
