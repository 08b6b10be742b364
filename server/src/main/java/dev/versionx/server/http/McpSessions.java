package dev.versionx.server.http;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/** The classic sessions on HTTP. Most clients never end theirs, and few recover from losing one, so the limits are wide. */
final class McpSessions<S> {
    static final int MOST = 1000;

    private final Duration idle;
    private final LongSupplier nanos;

    /** The least recently used first. */
    private final Map<String, Entry<S>> entries = new LinkedHashMap<>();

    private record Entry<S>(S session, long usedAt) {}

    /** {@code nanos} never jumps, as a clock may. */
    McpSessions(Duration idle, LongSupplier nanos) {
        this.idle = idle;
        this.nanos = nanos;
    }

    synchronized void add(String id, S session) {
        entries.put(id, new Entry<>(session, nanos.getAsLong()));
    }

    /** This counts as a use. */
    synchronized Optional<S> find(String id) {
        Optional<S> session = remove(id);
        session.ifPresent(found -> add(id, found));
        return session;
    }

    synchronized Optional<S> remove(String id) {
        return Optional.ofNullable(entries.remove(id)).map(Entry::session);
    }

    /** Removes those that were idle for too long or are one too many, unless they are at work, and gives their ids. */
    synchronized List<String> expire(Predicate<String> atWork) {
        List<String> ended = new ArrayList<>();
        for (Map.Entry<String, Entry<S>> entry : entries.entrySet()) {
            Duration unused =
                    Duration.ofNanos(nanos.getAsLong() - entry.getValue().usedAt());
            if (entries.size() - ended.size() <= MOST && unused.compareTo(idle) <= 0) {
                break;
            } else if (!atWork.test(entry.getKey())) {
                ended.add(entry.getKey());
            }
        }
        ended.forEach(entries::remove);
        return ended;
    }
}
