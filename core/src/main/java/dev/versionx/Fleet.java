package dev.versionx;

import dev.versionx.across.Doctor;
import dev.versionx.across.Drift;
import dev.versionx.across.FleetSync;
import dev.versionx.across.MemberUpdates;
import dev.versionx.across.Reports;
import dev.versionx.across.Shares;
import dev.versionx.config.Config;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.FleetFile;
import dev.versionx.fleet.Members;
import dev.versionx.fleet.Remotes;
import dev.versionx.fleet.Seat;
import dev.versionx.fleet.Selection;
import dev.versionx.host.Context;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.saga.Progression;
import dev.versionx.saga.SagaPlanner;
import dev.versionx.text.Words;
import dev.versionx.workspace.ConfigPlanner;
import dev.versionx.workspace.Proposal;
import java.nio.file.Files;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Work across the members of a workspace or a fleet. Its plans are applied with {@link Core#apply}, in the same workspace. */
public final class Fleet {
    private final Core core;
    private final Context context;
    private final Selection selection;

    Fleet(Core core, Context context, Selection selection) {
        this.core = core;
        this.context = Remotes.unattended(context);
        this.selection = selection;
    }

    /** Whether the selection is more than one plain workspace. */
    public boolean isWide() {
        // A fault in the settings is for the operation on the workspace to report.
        return !selection.equals(Selection.WORKSPACE)
                || new Snapshot(core.root())
                        .attempt(() -> Members.areDeclared(context, core.root()))
                        .orElse(Files.exists(core.root().resolve(FleetFile.NAME)));
    }

    public Reports status() {
        return Reports.of(
                core.root(),
                crowd(),
                (own, seat) -> Reports.Entry.of(seat, member(own, seat).status()));
    }

    public Reports outdated(UpdateOptions options) {
        Crowd crowd = crowd();
        MemberUpdates updates = new MemberUpdates(crowd, this::known, options.request);
        return Reports.of(
                core.root(),
                crowd,
                (own, seat) ->
                        member(own, seat).use(state -> Reports.Entry.of(seat, updates.outdated(own, state, seat))));
    }

    /** One plan, which lands in all members or in none. A member that has none of the named packages is left out. */
    public Plan update(UpdateOptions options) {
        Crowd crowd = crowd();
        MemberUpdates updates = new MemberUpdates(crowd, this::known, options.request);
        return plan(
                options,
                crowd,
                Kind.UPDATE,
                "Update",
                (own, seat) -> member(own, seat).use(state -> updates.plan(own, state, seat)));
    }

    /** Sets a key in each member's versionx.toml, or with no value removes it. */
    public Plan configure(String key, @Nullable String value, PlanOptions options) {
        return plan(
                options,
                crowd(),
                Kind.CONFIG,
                "Configure",
                (own, seat) -> member(own, seat).use(state -> ConfigPlanner.set(seat.root(), Config.FILE, key, value)));
    }

    /** A saga: it commits, tags and pushes in every member that has something to release. */
    public Plan release(ReleaseOptions options) {
        return core.plan(
                options,
                state -> new SagaPlanner(context, state, core.root(), options.request, options.terms).plan(selection));
    }

    /** Clones and fetches, and plans the fleets' pins. With {@code update}, a pin moves to its ref's newest commit. */
    public Plan sync(boolean update, PlanOptions options) {
        return core.plan(options, state -> new FleetSync(context, state, core.root(), update).plan(selection));
    }

    public Reports doctor() {
        return Reports.of(core.root(), crowd(), Doctor::examine);
    }

    public Drift diff() {
        return Drift.of(core.root(), crowd());
    }

    /** The saga whose id starts with these digits, or with none the unfinished and the latest. */
    public List<Progression> sagas(@Nullable String id) {
        return core.use(state -> id == null ? Progression.latest(state) : List.of(Progression.of(state, id)));
    }

    /** Plans to resume or to compensate a saga. */
    public Plan steer(String id, FleetStep.Course course, PlanOptions options) {
        return core.plan(options, state -> Progression.of(state, id).steer(course));
    }

    private Plan plan(
            Options<?> options, Crowd crowd, Kind kind, String verb, BiFunction<Context, Seat, Proposal> planner) {
        Shares shares = new Shares();
        crowd.all((own, seat) -> Shares.Planned.of(own, seat, planner.apply(own, seat), options.terms))
                .forEach(shares::add);
        String summary = shares.size() == 0
                ? "Nothing to change in " + Words.count(crowd.seats().size(), "member")
                : verb + " " + shares.size() + " of "
                        + Words.count(crowd.seats().size(), "member");
        return core.plan(options, state -> shares.proposal(core.root(), kind, summary));
    }

    private Crowd crowd() {
        return crowd(members -> members.select(selection));
    }

    private Crowd known() {
        return crowd(members -> members.select(Selection.of("fleet")));
    }

    private Crowd crowd(Function<Members, List<Seat>> choice) {
        return core.use(
                state -> new Crowd(context.askingOnce(), choice.apply(new Members(context, state, core.root()))));
    }

    private static Core member(Context context, Seat seat) {
        return Core.at(context.withCwd(seat.root()), seat.root());
    }
}
