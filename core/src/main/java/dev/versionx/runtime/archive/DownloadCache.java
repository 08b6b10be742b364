package dev.versionx.runtime.archive;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.http.Request;
import dev.versionx.http.ResumableDownload;
import dev.versionx.runtime.Artifact;
import dev.versionx.runtime.InstallLock;
import dev.versionx.runtime.Source;
import dev.versionx.text.UntrustedText;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Archives in the cache, under their SHA-256. Only a whole download with the right checksum gets that name. */
public final class DownloadCache {
    private static final int BAR = 10;

    private final Context context;
    private final Path directory;
    private final Map<String, String> bars = new TreeMap<>();

    /** Hears when the checksum of a whole file is about to be computed, and when it was wrong. */
    interface Watcher {
        default void checking(Path file) throws IOException {}

        default void refused() {}
    }

    public DownloadCache(Context context) {
        this.context = context;
        this.directory = context.directories().cache().resolve("downloads");
    }

    /** The archive, checked. Calls from several threads share one line of progress. */
    public Path fetch(Source source, Artifact artifact) {
        return fetch(source, artifact, new Watcher() {});
    }

    Path fetch(Source source, Artifact artifact, Watcher watcher) {
        Path file = directory.resolve(artifact.sha256());
        Path part = directory.resolve(artifact.sha256() + ".part");
        InstallLock.run(source.context(), directory.resolve(artifact.sha256() + ".lock"), artifact.fileName(), () -> {
            try {
                if (Files.exists(file) && check(file, artifact, watcher).equals(artifact.sha256())) {
                    return;
                }
                boolean resumed = Files.exists(part) && Files.size(part) > 0;
                download(source, artifact.url(), part);
                String found = check(part, artifact, watcher);
                if (resumed && !found.equals(artifact.sha256())) {
                    // What an earlier run left may have been the start of something else.
                    Files.delete(part);
                    download(source, artifact.url(), part);
                    found = check(part, artifact, watcher);
                }
                if (!found.equals(artifact.sha256())) {
                    String cause = isHtml(part) ? "is an HTML page, and not the archive" : "has the wrong checksum";
                    Files.delete(part);
                    throw new VersionxException(
                            ErrorCode.CHECKSUM_MISMATCH,
                            UntrustedText.line(source.address(artifact.url()), 300) + " " + cause + ": its SHA-256 is "
                                    + found + ", and should be " + artifact.sha256(),
                            "Nothing was installed. Check the mirror, proxy or versionx.lock, and try again.");
                }
                Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                throw VersionxException.io("keep " + artifact.fileName() + " in " + directory, e);
            }
        });
        return file;
    }

    /** Downloads a file for which the vendor publishes no checksum, and gives the one that it has. */
    public String firstChecksum(Source source, String url) {
        try {
            Path part = Files.createTempFile(Files.createDirectories(directory), "first", ".part");
            try {
                download(source, url, part);
                String found = sha256(part);
                if (isHtml(part)) {
                    throw source.unreadable(url, "the answer is an HTML page");
                }
                Files.move(part, directory.resolve(found), StandardCopyOption.ATOMIC_MOVE);
                return found;
            } finally {
                Files.deleteIfExists(part);
            }
        } catch (IOException e) {
            throw VersionxException.io("keep a download in " + directory, e);
        }
    }

    private static String check(Path file, Artifact artifact, Watcher watcher) throws IOException {
        watcher.checking(file);
        String found = sha256(file);
        if (!found.equals(artifact.sha256())) {
            watcher.refused();
        }
        return found;
    }

    private void download(Source source, String url, Path part) {
        try {
            new ResumableDownload(
                            source.context(),
                            source.http(),
                            Request.of(source.address(url), source.tool()),
                            part,
                            (bytes, total) -> show(url, source.tool() + " " + bar(bytes, total)))
                    .run();
        } finally {
            show(url, null);
        }
    }

    private synchronized void show(String url, @Nullable String bar) {
        if (bar == null) {
            bars.remove(url);
        } else if (!bar.equals(bars.put(url, bar))) {
            context.progress().report("Downloading " + String.join("  ", bars.values()));
        }
    }

    private static String bar(long bytes, long total) {
        int filled = total <= 0 ? 0 : (int) Math.min(BAR, bytes * BAR / total);
        return total <= 0
                ? (bytes >> 20) + " MB"
                : "[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + (bytes >> 20) + "/" + (total >> 20)
                        + " MB";
    }

    private static boolean isHtml(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(256), StandardCharsets.UTF_8)
                    .matches("(?is)\\W*<(!doctype|html|head|body|\\?xml).*");
        }
    }

    private static String sha256(Path file) throws IOException {
        try (DigestInputStream in = new DigestInputStream(
                new BufferedInputStream(Files.newInputStream(file), 1 << 16), MessageDigest.getInstance("SHA-256"))) {
            in.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(in.getMessageDigest().digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }
}
