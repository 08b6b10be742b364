package dev.versionx.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;

/** Builds the archives that a vendor would publish, and those that none should. Every file is executable. */
public final class Archive {
    private final List<Entry> entries = new ArrayList<>();

    private record Entry(String name, byte type, ByteBuffer content, String target) {}

    public Archive file(String name, byte[] content) {
        entries.add(new Entry(name, TarConstants.LF_NORMAL, ByteBuffer.wrap(content), ""));
        return this;
    }

    public Archive texts(Map<String, String> files) {
        new TreeMap<>(files).forEach((name, text) -> file(name, text.getBytes(StandardCharsets.UTF_8)));
        return this;
    }

    /** A program that prints these words. */
    public Archive program(String name, String output) {
        return file(name, ("#!/bin/sh\necho '" + output + "'\n").getBytes(StandardCharsets.UTF_8));
    }

    public Archive link(String name, String target) {
        entries.add(new Entry(name, TarConstants.LF_SYMLINK, ByteBuffer.allocate(0), target));
        return this;
    }

    public Archive hardLink(String name, String target) {
        entries.add(new Entry(name, TarConstants.LF_LINK, ByteBuffer.allocate(0), target));
        return this;
    }

    public byte[] tarGz() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(new GZIPOutputStream(bytes) {
            {
                def.setLevel(0);
            }
        })) {
            for (Entry entry : entries) {
                TarArchiveEntry header = new TarArchiveEntry(entry.name(), entry.type(), true);
                header.setMode(0755);
                header.setModTime(0);
                header.setLinkName(entry.target());
                header.setSize(entry.content().capacity());
                tar.putArchiveEntry(header);
                tar.write(
                        entry.content().array(),
                        entry.content().arrayOffset(),
                        entry.content().capacity());
                tar.closeArchiveEntry();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public byte[] zip() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(bytes)) {
            zip.setLevel(0);
            for (Entry entry : entries) {
                boolean link = entry.type() == TarConstants.LF_SYMLINK;
                ZipArchiveEntry header = new ZipArchiveEntry(entry.name());
                header.setUnixMode(link ? 0120777 : 0100755);
                zip.putArchiveEntry(header);
                zip.write(entry.target().getBytes(StandardCharsets.UTF_8));
                zip.write(
                        entry.content().array(),
                        entry.content().arrayOffset(),
                        entry.content().capacity());
                zip.closeArchiveEntry();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public static String sha256(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
