package dev.versionx.error;

/** The plan may be applied, once a person has approved it. */
public final class ApprovalRequiredException extends VersionxException {
    private final String planId;
    private final String workspace;
    private final boolean mayAskClient;

    public ApprovalRequiredException(
            String planId, String workspace, boolean mayAskClient, String message, String hint) {
        super(ErrorCode.APPROVAL_REQUIRED, message, hint);
        this.planId = planId;
        this.workspace = workspace;
        this.mayAskClient = mayAskClient;
    }

    public String planId() {
        return planId;
    }

    public String workspace() {
        return workspace;
    }

    /** Whether the policy lets an MCP client put the question to its user. */
    public boolean mayAskClient() {
        return mayAskClient;
    }
}
