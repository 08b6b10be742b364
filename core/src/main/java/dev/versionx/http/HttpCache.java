package dev.versionx.http;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.Digest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/**
 * Cached responses, one file each: a digest, header lines, an empty line, and the body as it arrived. The file's name
 * is a hash of the URL and the request's headers, so what one token fetched is never served to another.
 */
final class HttpCache {
    private static final int DIGEST_LENGTH = 8;

    private final Path directory;

    HttpCache(Context context) {
        this.directory = context.directories().cache().resolve("http");
    }

    /** An entry that cannot be read, or is damaged, is a miss. */
    Optional<Response> find(Request request) {
        byte[] entry;
        try {
            entry = Files.readAllBytes(file(request));
        } catch (IOException e) {
            return Optional.empty();
        }
        if (entry.length < DIGEST_LENGTH || ByteBuffer.wrap(entry).getLong() != checksum(entry)) {
            return Optional.empty();
        }
        Map<String, String> headers = new HashMap<>();
        int start = DIGEST_LENGTH;
        for (int at = start; entry[start] != '\n'; at++) {
            if (entry[at] == '\n') {
                String[] header = new String(entry, start, at - start, StandardCharsets.UTF_8).split(" ", 2);
                headers.put(header[0], header[1]);
                start = at + 1;
            }
        }
        return Optional.of(new Response(request, headers, Arrays.copyOfRange(entry, start + 1, entry.length)));
    }

    /** A cache that cannot be written costs time, and is no error. */
    void keep(Context context, Request request, Response response) {
        StringBuilder head = new StringBuilder();
        response.headers()
                .forEach((name, value) ->
                        head.append(name).append(' ').append(value).append('\n'));
        byte[] headBytes = head.append('\n').toString().getBytes(StandardCharsets.UTF_8);
        ByteBuffer entry = ByteBuffer.allocate(DIGEST_LENGTH + headBytes.length + response.body().length);
        entry.putLong(0).put(headBytes).put(response.body()).putLong(0, checksum(entry.array()));
        try {
            PrivateFiles.replace(file(request), entry.array());
        } catch (IOException e) {
            context.progress()
                    .report(VersionxException.io("write to the cache in " + directory, e)
                            .getMessage());
        }
    }

    private static long checksum(byte[] entry) {
        CRC32C crc = new CRC32C();
        crc.update(entry, DIGEST_LENGTH, entry.length - DIGEST_LENGTH);
        return crc.getValue() + entry.length;
    }

    private Path file(Request request) {
        return directory.resolve(Digest.of(request.uri() + " " + new TreeMap<>(request.headers()))
                .hex());
    }
}
