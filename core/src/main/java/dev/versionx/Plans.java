package dev.versionx;

import dev.versionx.apply.CrashRecovery;
import dev.versionx.engine.Engine;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.policy.PlanSignatures;
import dev.versionx.review.PlanStatus;
import dev.versionx.review.PlanStatusReader;
import dev.versionx.state.PlanStore;
import dev.versionx.state.StateStore;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The user's stored plans. They belong to no one workspace, so this works in any directory. */
public final class Plans {
    private final Context context;

    private Plans(Context context) {
        this.context = context;
    }

    public static Plans open(Context context) {
        return new Plans(context);
    }

    /** The plan whose id starts with these digits. */
    public Plan get(String id) {
        return use(store -> store.get(id));
    }

    /** Newest first: those of this workspace and the imported ones, or outside any workspace all. */
    public List<PlanStore.Entry> list(int limit) {
        return use(store -> store.list(workspace().orElse(null), limit));
    }

    /** Stores a plan from elsewhere, after which agents may apply it. */
    public Plan add(Plan plan) {
        return use(store -> {
            store.imported(plan, workspace().orElse(context.cwd()));
            return plan;
        });
    }

    /** Signs with an OpenSSH Ed25519 key. The result is stored, and has the signatures of the stored copy too. */
    public Plan sign(Plan plan, Path key) {
        Plan signed = PlanSignatures.sign(context, plan, key);
        return use(store -> {
            store.signed(signed, workspace().orElse(context.cwd()));
            return store.get(plan.id().hex());
        });
    }

    /** Where a stored plan belongs: this workspace if it was made or applied here, and else where it was made. */
    public Optional<Path> workspaceOf(Plan plan) {
        List<Path> known = use(store -> store.workspacesOf(plan));
        return workspace()
                .filter(known::contains)
                .or(() -> known.stream().filter(Files::isDirectory).findFirst());
    }

    /** Where the plan stands now, in the workspace that it belongs to, or with none in this one. */
    public PlanStatus status(Plan plan) {
        Context there = workspaceOf(plan).map(context::withCwd).orElse(context);
        Core core;
        try {
            core = Core.open(there, plan);
        } catch (VersionxException noProject) {
            try (StateStore state = new StateStore(context)) {
                return PlanStatusReader.withoutWorkspace(
                        new Engine(there, state, there.cwd()).applying(plan), noProject);
            }
        }
        return core.use(state -> PlanStatusReader.read(new Engine(there, state, core.root()).applying(plan)));
    }

    /** This workspace, and then those that Versionx has worked in and that still exist and are not forgotten, the latest first. */
    public List<Path> workspaces() {
        try (StateStore state = new StateStore(context)) {
            List<Path> forgotten = state.plans().forgotten();
            return Stream.concat(
                            workspace().stream(),
                            state.audit().workspaces().stream().filter(root -> !forgotten.contains(root)))
                    .filter(root -> root.isAbsolute()
                            && Files.isDirectory(root)
                            && !WorkspaceRootFinder.isHomeOrTop(context, root))
                    .distinct()
                    .toList();
        }
    }

    private Optional<Path> workspace() {
        return WorkspaceRootFinder.isHomeOrTop(context, context.cwd())
                ? Optional.empty()
                : Optional.of(WorkspaceRootFinder.locate(context));
    }

    private <T> T use(Function<PlanStore, T> work) {
        try (StateStore state = new StateStore(context)) {
            workspace().ifPresent(new CrashRecovery(context, state, Engine.STEPS)::recover);
            return work.apply(state.plans());
        }
    }
}
