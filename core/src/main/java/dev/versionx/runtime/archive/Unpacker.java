package dev.versionx.runtime.archive;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.BackgroundTask;
import dev.versionx.host.Context;
import dev.versionx.host.DiskSync;
import dev.versionx.text.InputLimits;
import dev.versionx.text.UntrustedText;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** Unpacks a download into an empty directory. No entry and no link may lead out of it. */
final class Unpacker {
    private static final int LARGE_FILE = 8 << 20;
    private static final int XZ_MEMORY_KIB = 128 << 10;
    private static final Set<PosixFilePermission> PROGRAM = PosixFilePermissions.fromString("rwxr-xr-x");
    private static final Set<PosixFilePermission> DATA = PosixFilePermissions.fromString("rw-r--r--");

    private final Context context;
    private final String name;
    private final Path root;
    private final ArchiveLayout layout;
    private final byte[] block = new byte[ReadAheadStream.BLOCK];

    /** Where each directory really is. Only replacing a link can change that. */
    private final Map<Path, Path> directories = new HashMap<>();

    /** The disk takes a large file while the rest is unpacked, and leaves less to wait for at the end. */
    private @Nullable BackgroundTask<Path> syncing;

    private long entries;
    private long bytes;

    Unpacker(Context context, String name, Path root, ArchiveLayout layout) throws IOException {
        this.context = context;
        this.name = name;
        this.root = root.toRealPath();
        this.layout = layout;
    }

    void unpack(Path archive) throws IOException {
        if (name.endsWith(".zip")) {
            unzip(archive);
            finish();
        } else {
            try (InputStream raw = Files.newInputStream(archive)) {
                unpack(raw);
            }
        }
    }

    /** Anything but a zip file, which is read from its end. */
    void unpack(InputStream raw) throws IOException {
        try (InputStream in = new ReadAheadStream(decompressed(new BufferedInputStream(raw, 1 << 16)))) {
            if (name.matches(".*\\.(tar(\\.\\w+)?|tgz|txz|tbz2?)")) {
                untar(new TarArchiveInputStream(in, "UTF-8"));
            } else {
                write(place("bin/" + layout.binary()), in, true);
            }
        }
        finish();
    }

    private void finish() throws IOException {
        awaitSync();
        for (Map.Entry<String, String> link : layout.links().entrySet()) {
            link(place(link.getKey()), link.getValue());
        }
    }

    private InputStream decompressed(InputStream in) throws IOException {
        return switch (name.substring(name.lastIndexOf('.') + 1)) {
            case "gz", "tgz" -> new GZIPInputStream(in, 1 << 16);
            case "xz", "txz" -> new XZInputStream(in, XZ_MEMORY_KIB);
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
                Files.createLink(freed(place(path.get())), existing);
            } else if (!entry.isCharacterDevice() && !entry.isBlockDevice() && !entry.isFIFO()) {
                InputLimits.UNPACKED_ARCHIVE.check(bytes + entry.getRealSize(), unpacked());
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
                    InputLimits.UNPACKED_ARCHIVE.check(bytes + entry.getSize(), unpacked());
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
        InputLimits.ARCHIVE_ENTRIES.check(++entries, name);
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
        Path real = directories.get(directory);
        if (real == null) {
            real = (Files.isDirectory(directory) ? directory : Files.createDirectories(directory)).toRealPath();
            directories.put(directory, real);
        }
        return real;
    }

    /** A name in a real directory, so that nothing is written through a link. */
    private Path place(String path) throws IOException {
        return directory(path + "/..").resolve(Path.of(path).normalize().getFileName());
    }

    /** A later entry replaces an earlier one of the same name, unless that is a directory. */
    private Path freed(Path file) throws IOException {
        if (!Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS) && Files.deleteIfExists(file)) {
            directories.clear();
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
        Files.createSymbolicLink(freed(link), Path.of(target));
    }

    private boolean climbsOut(Path link, String target) {
        return Arrays.stream(target.split("/", -1)).filter(".."::equals).count()
                >= root.relativize(link).getNameCount();
    }

    private void write(Path file, InputStream content, boolean executable) throws IOException {
        long before = bytes;
        try (OutputStream out = create(file)) {
            for (int count; (count = content.readNBytes(block, 0, block.length)) > 0; ) {
                context.cancellation().check();
                bytes += count;
                InputLimits.UNPACKED_ARCHIVE.check(bytes, unpacked());
                out.write(block, 0, count);
            }
        }
        Files.setPosixFilePermissions(file, executable ? PROGRAM : DATA);
        if (bytes - before > LARGE_FILE) {
            awaitSync();
            syncing = new BackgroundTask<>(context, unused -> {
                DiskSync.sync(file);
                return file;
            });
        }
    }

    private void awaitSync() {
        try (BackgroundTask<Path> begun = syncing) {
            syncing = null;
            if (begun != null) {
                begun.get();
            }
        }
    }

    private OutputStream create(Path file) throws IOException {
        try {
            return Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
        } catch (FileAlreadyExistsException e) {
            return Files.newOutputStream(freed(file), StandardOpenOption.CREATE_NEW);
        }
    }

    private String unpacked() {
        return "What " + name + " holds";
    }

    private VersionxException escape(String entry) {
        return new VersionxException(
                ErrorCode.IO,
                name + " has an entry that escapes its folder: " + UntrustedText.quote(entry),
                "Nothing was installed. Do not trust the place that this archive came from.");
    }
}
