package dev.versionx.tools.view;

/** How one type of result is shown, and cut into pages. */
public interface ResultView<R> {
    StyledText render(R result);

    /** The result with only the window's part of its lists. */
    default R page(R result, PageWindow window) {
        return result;
    }

    /** Whether it is paged even where it would fit. */
    default boolean isLarge(R result) {
        return false;
    }

    /** The call that gives another page, without its offset. */
    default String nextCall(R result) {
        return "the same tool with the same arguments";
    }
}
