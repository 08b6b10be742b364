package dev.versionx.tools.operation;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.Problem;
import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.text.MemoryGuard;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.view.StyledText;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/** What a call gives. The structured content and the report each say everything. */
public record OperationReply(
        ObjectNode content, StyledText report, Optional<VersionxException> error, Optional<String> link) {
    public static OperationReply of(ObjectNode content, StyledText report) {
        return new OperationReply(
                content,
                report,
                Optional.empty(),
                Optional.ofNullable(content.path("link").asString(null)));
    }

    /** Anything but a {@link VersionxException} or a full heap is a fault of ours, and has the code {@code internal}. */
    public static OperationReply failure(Throwable cause) {
        VersionxException error = cause instanceof VersionxException known
                ? known
                : MemoryGuard.explain(cause)
                        .orElseGet(() -> new VersionxException(
                                ErrorCode.INTERNAL,
                                "Versionx failed: " + cause,
                                "Run the command with --verbose, and report what it prints.",
                                cause));
        String message = bounded(error.getMessage(), 8000);
        String hint = error.hint() == null ? null : bounded(error.hint(), 1000);
        StyledText report = new StyledText()
                .add(StyledText.Style.PLAIN, error.code().id() + ": " + message)
                .add(StyledText.Style.DIM, hint == null ? "" : "hint: " + hint);
        return new OperationReply(
                Json.object().set("error", Json.tree(new Problem(error.code().id(), message, hint))),
                report,
                Optional.of(error),
                Optional.empty());
    }

    private static String bounded(String text, int limit) {
        return UntrustedText.cut(UntrustedText.clean(text), limit);
    }

    /** This reply, unless it is a failure. */
    public OperationReply orThrow() {
        if (error.isPresent()) {
            throw error.get();
        }
        return this;
    }

    public String text() {
        return report.text();
    }
}
