package dev.versionx.tools;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.SyncOptions;
import dev.versionx.apply.Outcome;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Origin;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Terms;
import dev.versionx.state.Audit;
import dev.versionx.sync.SyncRequest;
import dev.versionx.text.TimeSpan;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.view.TomlValueText;
import dev.versionx.workspace.Trust;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The operations' own arguments, and what each asks of the SDK. */
final class Requests {
    static final String TTL = "The plan's life, as in 30m. Default: 5m.";
    static final String BIND = "tree lets the plan outlive a merge or squash. Default: commit.";
    static final String PLAN = "The plan itself, or its JSON text.";
    static final String PLAN_ID = "A stored plan's id, or its start.";

    private Requests() {}

    record None() {}

    record Sync(
            @JsonPropertyDescription("Fail if a lockfile would change.") @Nullable
            Boolean frozen,

            @JsonPropertyDescription("false: write lockfiles only.") @Nullable
            Boolean install,

            @JsonPropertyDescription(
                    "false: run no install scripts. They are off anyway until a person trusts the workspace.")
            @Nullable
            Boolean scripts,

            @JsonPropertyDescription("Install even what seems to be in place.") @Nullable
            Boolean reinstall,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.sync(options());
        }

        SyncOptions options() {
            return SyncOptions.planOnly()
                    .terms(terms(ttl, bind))
                    .request(new SyncRequest(isOn(frozen), !isOff(install), !isOff(scripts), isOn(reinstall)));
        }
    }

    record Init(
            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.init(planOnly(ttl, bind));
        }
    }

    record Configure(
            @JsonPropertyDescription(
                    "A dotted key: update.min_age, update.ignore, update.limits.NAME, update.groups.NAME, workspace.exclude.")
            String key,

            @JsonPropertyDescription("TOML, such as [\"a\", \"b\"], or a bare string, such as 3d.") @Nullable
            TomlValueText value,

            @JsonPropertyDescription("Remove the key.") @Nullable
            Boolean unset,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.configure(key, text(), planOnly(ttl, bind));
        }

        @Nullable
        String text() {
            exactlyOne("value", value != null, "unset", isOn(unset));
            return value == null ? null : value.text();
        }
    }

    record Undo(
            @JsonPropertyDescription("Default: the last plan that is still in effect.") @Nullable
            String planId,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.undo(planId, planOnly(ttl, bind));
        }
    }

    record Apply(
            @JsonPropertyDescription(PLAN_ID) @Nullable String planId,
            @JsonPropertyDescription(PLAN) @Nullable JsonNode plan) {
        Outcome run(OperationCall call) {
            Plan found = find(call, planId, plan);
            return call.coreFor(found).apply(found);
        }
    }

    record Show(
            @JsonPropertyDescription(PLAN_ID) @Nullable String planId,
            @JsonPropertyDescription(PLAN) @Nullable JsonNode plan,

            @JsonPropertyDescription("Also list the patches, hunk by hunk.") @Nullable
            Boolean patch) {
        PlanResult run(OperationCall call) {
            Plan found = find(call, planId, plan);
            PlanResult result =
                    PlanResult.of(found, call.plans().workspaceOf(found).orElse(null));
            return isOn(patch) ? result.withPatches() : result;
        }
    }

    record Renew(
            @JsonPropertyDescription(PLAN_ID) @Nullable String planId,
            @JsonPropertyDescription(PLAN) @Nullable JsonNode plan,

            @JsonPropertyDescription("Default: as long again.") @Nullable
            TimeSpan ttl) {
        PlanResult run(OperationCall call) {
            Plan found = find(call, planId, plan);
            Core core = call.coreFor(found);
            return PlanResult.of(core.renew(found, ttl == null ? found.ttl() : ttl.duration()), core.root())
                    .judged(core);
        }
    }

    record Import(@JsonPropertyDescription(PLAN) JsonNode plan) {}

    record ListPlans(
            @JsonPropertyDescription("Default: 20.") @Nullable
            Integer limit) {
        PlanListView.Result run(OperationCall call) {
            return new PlanListView.Result(call.plans().list(count(limit)));
        }
    }

    record History(
            @JsonPropertyDescription("Default: 20.") @Nullable
            Integer limit,

            @JsonPropertyDescription("Also list the audit log: refusals, approvals, plans and trust.") @Nullable
            Boolean audit,

            @JsonPropertyDescription("Only audit events of this kind, such as refused or approved.") @Nullable
            String event,

            @JsonPropertyDescription("Only audit events of this plan.") @Nullable
            String planId,

            @JsonPropertyDescription("Only audit events over this.")
            Origin.@Nullable Transport transport,

            @JsonPropertyDescription("Only audit events from this.") @Nullable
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
                    filtered ? List.of() : core.history(count(limit)),
                    filtered ? List.of() : core.sagaHistory(count(limit)),
                    isOn(audit) || filtered ? core.audit(filter, count(limit)) : List.of());
        }
    }

    record Wait(
            @JsonPropertyDescription("From a result whose status is running.")
            String jobId) {}

    record Grant(@Nullable String file, @Nullable Boolean revoke) {
        Trust.Result run(OperationCall call) {
            Path path = call.context().directories().resolve(file == null ? "." : file);
            if (!Files.exists(path)) {
                throw new VersionxException(ErrorCode.NOT_FOUND, "There is no file " + path, "Check the path.");
            }
            Core core = Core.open(call.context()
                    .withCwd(
                            Files.isDirectory(path)
                                    ? path
                                    : path.resolveSibling(".").normalize()));
            return isOn(revoke) ? core.revokeTrust() : core.trust();
        }
    }

    static Plan find(OperationCall call, @Nullable String id, @Nullable JsonNode json) {
        if (json == null || json.isNull()) {
            exactlyOne("plan_id", id != null, "plan", false);
            return call.plans().get(Objects.requireNonNull(id));
        }
        Plan plan = Plan.fromJson(json);
        if (id != null && !plan.id().hex().startsWith(id)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "plan_id is not the id of plan", "Give only one of them.");
        }
        return plan;
    }

    static void exactlyOne(String first, boolean firstGiven, String second, boolean secondGiven) {
        if (firstGiven == secondGiven) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, "Give either " + first + " or " + second);
        }
    }

    static Terms terms(@Nullable TimeSpan ttl, @Nullable Bind bind) {
        return Terms.of(ttl == null ? null : ttl.duration(), bind);
    }

    static PlanOptions planOnly(@Nullable TimeSpan ttl, @Nullable Bind bind) {
        return PlanOptions.planOnly().terms(terms(ttl, bind));
    }

    static int count(@Nullable Integer limit) {
        CallArguments.atLeast("limit", limit, 1);
        return Objects.requireNonNullElse(limit, 20);
    }

    static boolean isOn(@Nullable Boolean flag) {
        return Boolean.TRUE.equals(flag);
    }

    static boolean isOff(@Nullable Boolean flag) {
        return Boolean.FALSE.equals(flag);
    }
}
