package dev.versionx.runtime.archive;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.text.Untrusted;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** Unpacks a download into an empty directory. No entry and no link may lead out of it. */
final class Unpacker {
    private final Context context;
    private final String name;
    private final Path root;
    private final Layout layout;
    private final byte[] block = new byte[ReadAhead.BLOCK];

    Unpacker(Context context, String name, Path root, Layout layout) throws IOException {
        this.context = context;
        this.name = name;
        this.root = root.toRealPath();
        this.layout = layout;
    }

    void unpack(Path archive) throws IOException {
        if (name.endsWith(".zip")) {
            unzip(archive);
        } else {
            try (InputStream raw = new BufferedInputStream(Files.newInputStream(archive), 1 << 16);
                    InputStream in = new ReadAhead(decompressed(raw))) {
                if (name.matches(".*\\.(tar(\\.\\w+)?|tgz|txz|tbz2?)")) {
                    untar(new TarArchiveInputStream(in, "UTF-8"));
                } else {
                    write(place("bin/" + layout.binary()), in, true);
                }
            }
        }
        for (Map.Entry<String, String> link : layout.links().entrySet()) {
            link(place(link.getKey()), link.getValue());
        }
    }

    private InputStream decompressed(InputStream in) throws IOException {
        return switch (name.substring(name.lastIndexOf('.') + 1)) {
            case "gz", "tgz" -> new GZIPInputStream(in, 1 << 16);
            case "xz", "txz" -> new XZInputStream(in);
            case "bz2", "tbz", "tbz2" -> new BZip2CompressorInputStream(in, true);
            default -> in;
        };
    }

    private void untar(TarArchiveInputStream tar) throws IOException {
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            Optional<String> path = stripped(entry.getName());
            if (path.isEmpty()) {
                continue;
            }
            if (entry.isDirectory()) {
                directory(path.get());
            } else if (entry.isSymbolicLink()) {
                link(place(path.get()), entry.getLinkName());
            } else if (entry.isLink()) {
                String target = entry.getLinkName();
                Path existing = root.resolve(stripped(target).orElseThrow(() -> escape(target)))
                        .toRealPath();
                Files.createLink(place(path.get()), existing);
            } else if (!entry.isCharacterDevice() && !entry.isBlockDevice() && !entry.isFIFO()) {
                write(place(path.get()), tar, (entry.getMode() & 0111) != 0);
            }
        }
    }

    private void unzip(Path archive) throws IOException {
        try (ZipFile zip = ZipFile.builder().setPath(archive).get()) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntriesInPhysicalOrder())) {
                Optional<String> path = stripped(entry.getName());
                if (path.isEmpty()) {
                    continue;
                }
                if (entry.isDirectory()) {
                    directory(path.get());
                } else if (entry.isUnixSymlink()) {
                    link(place(path.get()), zip.getUnixSymlink(entry));
                } else {
                    try (InputStream in = zip.getInputStream(entry)) {
                        // Some tools that make zip files keep no modes.
                        write(
                                place(path.get()),
                                in,
                                entry.getUnixMode() == 0
                                        || (entry.getUnixMode() & 0111) != 0
                                        || path.get()
                                                .endsWith("/" + layout.verify().get(0)));
                    }
                }
            }
        }
    }

    /** Empty for an entry that stripping leaves nothing of. */
    private Optional<String> stripped(String entry) {
        context.cancellation().check();
        List<String> names = Arrays.stream(entry.split("/", -1))
                .filter(part -> !part.isEmpty() && !part.equals("."))
                .toList();
        if (entry.startsWith("/") || names.contains("..") || entry.indexOf('\0') >= 0) {
            throw escape(entry);
        }
        return names.size() <= layout.strip()
                ? Optional.empty()
                : Optional.of(layout.into() + "/" + String.join("/", names.subList(layout.strip(), names.size())));
    }

    private Path directory(String path) throws IOException {
        Path directory = root.resolve(path).normalize();
        if (!directory.startsWith(root)) {
            throw escape(path);
        }
        return (Files.isDirectory(directory) ? directory : Files.createDirectories(directory)).toRealPath();
    }

    /** A free name in a real directory, so that nothing is written through a link. */
    private Path place(String path) throws IOException {
        Path file = directory(path + "/..").resolve(Path.of(path).normalize().getFileName());
        if (!Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
            Files.deleteIfExists(file);
        }
        return file;
    }

    /** With {@code ..} only at the start of every target, no chain of links can climb further than each one alone. */
    private void link(Path link, String target) throws IOException {
        if (target.isEmpty()
                || target.startsWith("/")
                || target.indexOf('\0') >= 0
                || List.of(target.replaceFirst("^(\\.\\.?(/+|$))+", "").split("/", -1))
                        .contains("..")
                || climbsOut(link, target)) {
            throw escape(root.relativize(link) + " -> " + target);
        }
        Files.createSymbolicLink(link, Path.of(target));
    }

    private boolean climbsOut(Path link, String target) {
        return Arrays.stream(target.split("/", -1)).filter(".."::equals).count()
                >= root.relativize(link).getNameCount();
    }

    private void write(Path file, InputStream content, boolean executable) throws IOException {
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
            for (int count; (count = content.readNBytes(block, 0, block.length)) > 0; ) {
                out.write(block, 0, count);
            }
        }
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(executable ? "rwxr-xr-x" : "rw-r--r--"));
    }

    private VersionxException escape(String entry) {
        return new VersionxException(
                ErrorCode.IO,
                name + " has an entry that escapes its folder: " + Untrusted.quote(entry),
                "Nothing was installed. Do not trust the place that this archive came from.");
    }
}
