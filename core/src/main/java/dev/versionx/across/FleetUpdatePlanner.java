package dev.versionx.across;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.Seat;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.plan.Bump;
import dev.versionx.plan.Kind;
import dev.versionx.state.StateStore;
import dev.versionx.text.UntrustedText;
import dev.versionx.update.Outdated;
import dev.versionx.update.UpdatePlanner;
import dev.versionx.update.UpdateRequest;
import dev.versionx.update.UpdateService;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plans one update in many members. A registry is asked about each package once. */
public final class FleetUpdatePlanner {
    private final Http lookups = new Http();
    private final MemberPackages siblings;
    private final UpdateRequest request;

    /** A name that no member has is an error. */
    public FleetUpdatePlanner(Crowd crowd, Supplier<Crowd> known, UpdateRequest request) {
        this.siblings = new MemberPackages(known);
        this.request = request;
        if (!request.names().isEmpty()) {
            List<Crowd.Result<List<String>>> found = crowd.each((context, seat) -> namesIn(workspace(context, seat)));
            request.names().stream()
                    .filter(name -> found.stream()
                            .allMatch(result ->
                                    result.value() != null && !result.value().contains(name)))
                    .findFirst()
                    .ifPresent(name -> {
                        throw new VersionxException(
                                ErrorCode.NOT_FOUND,
                                "No member depends on " + UntrustedText.quote(name),
                                "See what they depend on with: versionx outdated");
                    });
        }
    }

    public Outdated outdated(Context context, StateStore state, Seat seat, @Nullable Bump failOn) {
        Workspace workspace = workspace(context, seat);
        return requestFor(workspace)
                .map(own -> Outdated.of(
                        context.withCwd(seat.root()), workspace, new Trust(context, state, seat.root()), own, failOn))
                .orElseGet(
                        () -> new Outdated(seat.root().toString(), 0, 0, List.of(), List.of(), List.of(), List.of()));
    }

    public PlanProposal plan(Context context, StateStore state, Seat seat) {
        Workspace workspace = workspace(context, seat);
        return requestFor(workspace)
                .map(own -> new UpdateService(context.withCwd(seat.root()), state, workspace, own).plan())
                .orElseGet(() -> FleetPlanBuilder.nothing(Kind.UPDATE));
    }

    private Workspace workspace(Context context, Seat seat) {
        return new Workspace(
                        context,
                        seat.root(),
                        request.ecosystem() == null ? null : Ecosystems.named(request.ecosystem()))
                .sharing(lookups, siblings::forgiving);
    }

    private Optional<UpdateRequest> requestFor(Workspace workspace) {
        return request.names().isEmpty()
                ? Optional.of(request)
                : Optional.of(namesIn(workspace))
                        .filter(names -> !names.isEmpty())
                        .map(request::withNames);
    }

    private List<String> namesIn(Workspace workspace) {
        return request.names().stream()
                .filter(name -> UpdatePlanner.knows(workspace, name))
                .toList();
    }
}
