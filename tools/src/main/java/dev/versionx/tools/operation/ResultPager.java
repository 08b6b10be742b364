package dev.versionx.tools.operation;

import dev.versionx.json.Json;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;

/** Fits a result into what an agent should have to read. */
public final class ResultPager {
    /** 24 KB, less room for the transport's envelope. */
    private static final int LARGEST = 23_000;

    private static final int MOST_ITEMS = 400;

    private ResultPager() {}

    static <R> OperationReply whole(ResultView<R> view, R result) {
        return OperationReply.of(Json.tree(result), view.render(result));
    }

    /** The whole result if it fits, and else the longest page from {@code offset} that does. */
    public static <R> OperationReply fitted(ResultView<R> view, R result, int offset) {
        if (offset == 0 && !view.isLarge(result)) {
            OperationReply whole = whole(view, result);
            if (fits(whole)) {
                return whole;
            }
        }
        int fitting = 1;
        for (int tooMany = MOST_ITEMS + 1; tooMany - fitting > 1; ) {
            int limit = (fitting + tooMany) / 2;
            if (fits(page(view, result, new PageWindow(offset, limit)))) {
                fitting = limit;
            } else {
                tooMany = limit;
            }
        }
        return page(view, result, new PageWindow(offset, fitting));
    }

    private static <R> OperationReply page(ResultView<R> view, R result, PageWindow window) {
        OperationReply reply = whole(view, view.page(result, window));
        PageWindow.Page page = window.page();
        reply.content().set("page", Json.tree(page));
        if (page.count() < page.total()) {
            String more = page.nextOffset() == null
                    ? ""
                    : " For more, call " + view.nextCall(result) + " and offset " + page.nextOffset() + ".";
            reply.report()
                    .gap()
                    .add(
                            StyledText.Style.WARNING,
                            "This page has " + page.count() + " of " + page.total() + " entries, from offset "
                                    + page.offset() + "." + more);
        }
        return reply;
    }

    private static boolean fits(OperationReply reply) {
        return size(reply.content()) + size(reply.text()) <= LARGEST;
    }

    public static int size(Object value) {
        return Json.MAPPER.writeValueAsBytes(value).length;
    }
}
