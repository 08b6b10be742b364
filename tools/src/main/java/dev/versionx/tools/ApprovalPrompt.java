package dev.versionx.tools;

import dev.versionx.Core;
import dev.versionx.Plans;
import dev.versionx.engine.Engine;
import dev.versionx.error.ApprovalRequiredException;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.tools.plan.PlanView;
import dev.versionx.tools.view.StyledText;
import java.nio.file.Path;
import java.util.Optional;

/** A question for the person behind an MCP client: may this plan be applied? No tool can answer it. */
public final class ApprovalPrompt {
    private static final int LONGEST_DIFF = 6000;

    private final Dispatcher dispatcher;
    private final ApprovalRequiredException needed;
    private final Context context;

    private ApprovalPrompt(Dispatcher dispatcher, ApprovalRequiredException needed, Context context) {
        this.dispatcher = dispatcher;
        this.needed = needed;
        this.context = context;
    }

    /** The question that would let a refused apply go on, where the policy lets a client ask it. */
    public static Optional<ApprovalPrompt> of(Dispatcher dispatcher, OperationReply refused, Context context) {
        return refused.error().orElse(null) instanceof ApprovalRequiredException needed && needed.mayAskClient()
                ? Optional.of(new ApprovalPrompt(dispatcher, needed, context))
                : Optional.empty();
    }

    /** Differs for each plan and workspace. */
    public String key() {
        return "approve-" + Digest.of(needed.planId() + needed.workspace()).hex();
    }

    /** The reasons, and the plan's changes from its typed fields. Its own summary is left out. */
    public String question() {
        StyledText changes = new StyledText();
        PlanView.changes(changes, Engine.STEPS.lines(Plans.open(context).get(needed.planId()), false));
        String diff = changes.text();
        return UntrustedText.clean(needed.getMessage()) + "\n\nIn " + UntrustedText.line(needed.workspace(), 400)
                + ":\n\n"
                + UntrustedText.cut(diff, LONGEST_DIFF)
                + (diff.length() > LONGEST_DIFF
                        ? "\n\nThis is only the start. Read it all with: versionx plan show " + needed.planId()
                        : "");
    }

    /** Records the answer, and gives the result of the apply. */
    public OperationReply answer(boolean agrees) {
        try {
            Core.open(context.withCwd(Path.of(needed.workspace())))
                    .policy()
                    .answer(Plans.open(context).get(needed.planId()), agrees);
        } catch (VersionxException e) {
            return OperationReply.failure(e);
        }
        return agrees
                ? dispatcher.call(
                        "apply", Json.object().put("plan_id", needed.planId()).put("cwd", needed.workspace()), context)
                : OperationReply.failure(new VersionxException(
                        needed.code(),
                        "The client was asked, and gave no approval. " + needed.getMessage(),
                        needed.hint()));
    }
}
