package dev.versionx.tools;

/** How one type of result is shown, and cut into pages. */
interface View<R> {
    Report render(R result);

    /** The result with only the window's part of its lists. */
    default R page(R result, Window window) {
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
