package dev.versionx.update;

import dev.versionx.host.Context;
import dev.versionx.plan.PlanDraft;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.state.StateStore;
import dev.versionx.sync.InstallAfterEdits;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Unread;
import dev.versionx.workspace.Workspace;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers an update's request in one workspace: the moves, what was not read, and the install if that is asked for. */
public record UpdateService(Context context, StateStore state, Workspace workspace, UpdateRequest request) {
    public PlanProposal plan() {
        PlanProposal moves = new UpdatePlanner(
                        Toolset.pinned(context, workspace.root()),
                        workspace,
                        new Trust(context, state, workspace.root()),
                        request)
                .plan();
        // An update of named packages claims nothing about the rest.
        PlanProposal noted = request.names().isEmpty() ? withUnread(moves) : moves;
        return request.install() ? new InstallAfterEdits(context, workspace, state, this::cutOff).extend(noted) : noted;
    }

    private PlanProposal withUnread(PlanProposal proposal) {
        PlanDraft draft = proposal.draft();
        return workspace.unread().isEmpty()
                ? proposal
                : new PlanProposal(
                        new PlanDraft(
                                draft.kind(),
                                summary(draft),
                                draft.steps(),
                                draft.heldBack(),
                                Stream.concat(
                                                draft.notes().stream(),
                                                workspace.unread().stream().map(Unread::sentence))
                                        .toList(),
                                draft.undoes(),
                                draft.root()),
                        proposal.files());
    }

    private String summary(PlanDraft draft) {
        if (workspace.projects().isEmpty()) {
            return "No manifest here can be updated";
        }
        return draft.summary() + (draft.steps().isEmpty() ? " in the files that were read" : "");
    }

    private @Nullable Instant cutOff(OpenProject open) {
        Duration minAge = Objects.requireNonNullElseGet(
                request.minAge(),
                () -> workspace.config(open.project().directory()).updates().minimumAge());
        return minAge.isZero() ? null : context.clock().instant().minus(minAge);
    }
}
