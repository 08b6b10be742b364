package dev.versionx.runtime.archive;

import dev.versionx.testing.Sandbox;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipEncodingHelper;

/** This package's parsers, for the tests in {@code dev.versionx.inputs}. */
public final class ArchiveParsers {
    private ArchiveParsers() {}

    /** Unpacks a tar file that has only headers, all alike. */
    public static void unpack(Sandbox sandbox, String name, long size, int entries) throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(size);
        byte[] header = new byte[512];
        entry.writeEntryHeader(header, ZipEncodingHelper.getZipEncoding("UTF-8"), true);
        List<ByteArrayInputStream> headers = Stream.generate(() -> new ByteArrayInputStream(header))
                .limit(entries)
                .toList();
        new Unpacker(
                        sandbox.context(),
                        "a.tar",
                        sandbox.root(),
                        new ArchiveLayout(0, ".", "a", Map.of(), List.of("a"), ""))
                .unpack(new SequenceInputStream(Collections.enumeration(headers)));
    }
}
