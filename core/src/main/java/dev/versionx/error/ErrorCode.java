package dev.versionx.error;

import java.util.Locale;

/** Why an operation failed. The name in lower case and the exit status are part of the public contract. */
public enum ErrorCode {
    INVALID_ARGUMENT(1),
    PLAN_INVALID(1),
    PLAN_UNTRUSTED(1),
    NOT_FOUND(1),
    TOO_LARGE(1),
    CONFIG_INVALID(2),
    CONFIG_UNTRUSTED(2),
    POLICY_DENIED(3),
    APPROVAL_REQUIRED(3),
    NETWORK(4),
    IO(4),
    CHECKSUM_MISMATCH(4),
    TOOL_FAILED(4),
    /** A server has too much to do. Nothing was done, and the request can be sent again. */
    BUSY(4),
    PREREQUISITES_CHANGED(5),
    PLAN_EXPIRED(5),
    GIT(6),
    APPLY_PARTIAL(9),
    SAGA_FAILED(9),
    /** A fault in Versionx itself. */
    INTERNAL(70),
    CANCELLED(130);

    private final int exitStatus;

    ErrorCode(int exitStatus) {
        this.exitStatus = exitStatus;
    }

    public int exitStatus() {
        return exitStatus;
    }

    /** The code as it appears in JSON and in messages. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
