package dev.versionx.ecosystem.python;

import dev.versionx.http.Response;
import dev.versionx.text.InputLimits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file on a server, of which only the parts that are read are fetched. A server without ranges sends it whole. */
final class HttpRangeFile implements SeekableByteChannel {
    /** A wheel ends with its metadata and its directory, so for most wheels this is all that is needed. */
    private static final int TAIL = 64 << 10;

    private static final int PART = 512 << 10;
    private static final Pattern RANGE = Pattern.compile("bytes (\\d{1,18})-\\d+/(\\d{1,18})");

    private final Function<String, Response> fetch;
    private final NavigableMap<Long, byte[]> parts = new TreeMap<>();
    private long size;
    private long position;

    /**
     * Fetches the file's end.
     *
     * @param statedSize 0 where unknown. Not every server can count a range from the end.
     * @param fetch asks with this value of the Range header
     */
    HttpRangeFile(long statedSize, Function<String, Response> fetch) {
        this.fetch = fetch;
        load(statedSize > 0 ? Math.max(0, statedSize - TAIL) + "-" + (statedSize - 1) : "-" + TAIL);
    }

    private void load(String range) {
        Response response = fetch.apply("bytes=" + range);
        byte[] bytes = response.parse(InputStream::readAllBytes);
        Matcher sent = RANGE.matcher(response.header("content-range").orElse(""));
        boolean partial = sent.matches();
        size = partial ? Long.parseLong(sent.group(2)) : bytes.length;
        parts.put(partial ? Long.parseLong(sent.group(1)) : 0, bytes);
        InputLimits.ANSWER.check(
                parts.values().stream().mapToLong(part -> part.length).sum(), "A wheel's directory");
    }

    private Optional<ByteBuffer> loaded() {
        return Optional.ofNullable(parts.floorEntry(position))
                .filter(part -> position - part.getKey() < part.getValue().length)
                .map(part -> ByteBuffer.wrap(part.getValue()).position((int) (position - part.getKey())));
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        if (position >= size) {
            return -1;
        } else if (loaded().isEmpty()) {
            long end = Math.min(position + PART, Objects.requireNonNullElse(parts.higherKey(position), size));
            load(position + "-" + (end - 1));
        }
        ByteBuffer part =
                loaded().orElseThrow(() -> new IOException("the server sent another range than was asked for"));
        int count = Math.min(part.remaining(), target.remaining());
        target.put(part.limit(part.position() + count));
        position += count;
        return count;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public SeekableByteChannel position(long next) {
        position = next;
        return this;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int write(ByteBuffer source) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long length) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void close() {
        parts.clear();
    }
}
