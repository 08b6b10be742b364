package dev.versionx.server.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The fuzz target for a request frame's body. {@code conformance-tests/fuzz} runs it. */
public final class RequestFuzzer {
    static final String SEED = String.join("\0", "012t 80", "/project", "2", "status", "--json", "A=b", "");

    private RequestFuzzer() {}

    /** Writes the seed into the target's folder, below the one given. */
    public static void main(String[] arguments) throws IOException {
        Files.writeString(
                Files.createDirectories(Path.of(arguments[0], "daemon-requests"))
                        .resolve("seed"),
                SEED);
    }

    /** A body is refused with an {@link IOException}, or else every part of it can be had. */
    public static void fuzzerTestOneInput(byte[] body) {
        DaemonFrame frame = new DaemonFrame(DaemonFrame.REQUEST, body);
        DaemonRequest request;
        try {
            request = new DaemonRequest(frame);
        } catch (IOException refused) {
            assertThat(body).isNotEqualTo(SEED.getBytes(StandardCharsets.UTF_8));
            return;
        }
        assertThat(body).startsWith(DaemonFrame.of(DaemonFrame.REQUEST, frame.texts()).body);
        assertThat(request.columns()).isNotNegative();
        assertThat(request.directory()).isNotNull();
        assertThat(request.environment()).doesNotContainKey("");
        request.words()
                .forEach(word -> assertThat(new String(request.encode(word), StandardCharsets.UTF_8))
                        .isEqualTo(word));
    }
}
