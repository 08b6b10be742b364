package dev.versionx.server.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;

class ThrottledProgressTest {
    private final List<String> sent = new ArrayList<>();
    private final Deque<Runnable> timers = new ArrayDeque<>();
    private final ThrottledProgress progress =
            new ThrottledProgress((count, message) -> sent.add(count + " " + message), timers::add);

    @Test
    void theNewestMessageOfAnIntervalFollowsWhenItEnds() {
        List.of("a", "b", "c").forEach(progress::report);
        assertThat(sent).containsExactly("1 a");

        timers.remove().run();
        timers.remove().run();
        progress.report("d");

        assertThat(sent).containsExactly("1 a", "2 c", "3 d");
    }

    @Test
    void nothingFollowsTheResponse() {
        List.of("a", "b").forEach(progress::report);

        progress.close();
        timers.remove().run();
        progress.report("c");

        assertThat(sent).containsExactly("1 a");
    }
}
