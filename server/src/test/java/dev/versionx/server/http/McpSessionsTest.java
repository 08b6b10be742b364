package dev.versionx.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class McpSessionsTest {
    private final AtomicLong nanos = new AtomicLong();
    private final McpSessions<String> sessions = new McpSessions<>(Duration.ofNanos(10), nanos::get);

    @Test
    void anIdleSessionEndsUnlessItIsAtWork() {
        Stream.of("idle", "used", "working").forEach(id -> sessions.add(id, id));
        nanos.set(10);
        assertThat(sessions.expire(id -> false)).isEmpty();
        sessions.find("used");
        nanos.set(11);

        assertThat(sessions.expire("working"::equals)).containsExactly("idle");
        assertThat(sessions.find("idle")).isEmpty();
        assertThat(sessions.find("working")).isPresent();
    }

    @Test
    void theLeastRecentlyUsedMakesRoom() {
        IntStream.rangeClosed(0, McpSessions.MOST).forEach(id -> sessions.add("s" + id, ""));
        sessions.find("s0");

        assertThat(sessions.expire("s1"::equals)).containsExactly("s2");
        assertThat(sessions.expire(id -> false)).isEmpty();
    }
}
