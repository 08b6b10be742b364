package dev.versionx.tools.history;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.text;
import static dev.versionx.tools.operation.Operation.Trait.PAGED;
import static dev.versionx.tools.operation.RequestValues.isOn;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Origin;
import dev.versionx.state.Audit;
import dev.versionx.text.TimeSpan;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.operation.RequestValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operation that lists past applies and the audit log. */
public final class HistoryOperations {
    public static final List<Operation<?, ?>> ALL = List.of(Operation.of(
                    "history",
                    new Signature<>(History.class, HistoryView.Result.class, History::run, new HistoryView()),
                    PAGED)
            .orInEach()
            .asTool(
                    "Show what was applied",
                    "Lists the plans that ran in this workspace and how each ended, newest first. Refusals need audit.")
            .asCommand(command("history", "List the applies in this workspace.")
                    .with(text(
                            "--format",
                            "jsonl",
                            "Print the audit log as JSON Lines, oldest first, and by default all of it."))));

    private HistoryOperations() {}

    record History(
            @JsonPropertyDescription("Default: 20.") @Flag(help = "Show at most this many. Default: 20.") @Nullable
            Integer limit,

            @JsonPropertyDescription("Also list the audit log: refusals, approvals, plans and trust.") @Nullable
            Boolean audit,

            @JsonPropertyDescription("Only audit events of this kind, such as refused or approved.") @Nullable
            String event,

            @JsonPropertyDescription("Only audit events of this plan.") @Flag("ID") @Nullable
            String planId,

            @JsonPropertyDescription("Only audit events over this.")
            @Flag(help = "Only audit events over this transport.")
            Origin.@Nullable Transport transport,

            @JsonPropertyDescription("Only audit events from this.")
            @Flag(value = "NAME", help = "Only audit events from this client.")
            @Nullable
            String client,

            @JsonPropertyDescription("Only audit events this recent, as in 7d.") @Nullable
            TimeSpan since) {
        private static final List<String> EVENTS = List.of(
                "planned",
                "imported",
                "signed",
                "approved",
                "declined",
                "refused",
                "allowed",
                "applied",
                "rolled_back",
                "partial",
                "undone",
                "trusted",
                "trust_revoked",
                "forgotten",
                "saga_running",
                "saga_released",
                "saga_compensating",
                "saga_compensated",
                "saga_compensation_failed");

        HistoryView.Result run(OperationCall call) {
            if (event != null && !EVENTS.contains(event)) {
                throw new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        "There is no event " + UntrustedText.quote(event),
                        "The events are: " + String.join(", ", EVENTS) + ".");
            }
            Core core = call.core();
            Audit.Filter filter = new Audit.Filter(
                    event,
                    planId,
                    transport == null ? null : transport.id(),
                    client,
                    since == null ? null : call.context().clock().instant().minus(since.duration()));
            boolean filtered = !filter.equals(Audit.Filter.ALL);
            return new HistoryView.Result(
                    core.root().toString(),
                    filtered ? List.of() : core.history(RequestValues.count(limit)),
                    filtered ? List.of() : core.sagaHistory(RequestValues.count(limit)),
                    isOn(audit) || filtered ? core.audit(filter, RequestValues.count(limit)) : List.of());
        }
    }
}
