package dev.versionx.tools.view;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One page of a result's lists, which count as one list in the order that they are taken. */
public final class PageWindow {
    private final int offset;
    private final int limit;
    private int total;

    public record Page(
            int offset, int count, int total, @Nullable Integer nextOffset) {}

    public PageWindow(int offset, int limit) {
        this.offset = offset;
        this.limit = limit;
    }

    public <T> List<T> take(List<T> list) {
        List<T> taken = list.stream()
                .skip(Math.max(0, offset - total))
                .limit(Math.max(0, (long) offset + limit - Math.max(total, offset)))
                .toList();
        total += list.size();
        return taken;
    }

    public Page page() {
        int count = Math.max(0, Math.min(limit, total - offset));
        return new Page(offset, count, total, offset + count < total ? offset + count : null);
    }
}
