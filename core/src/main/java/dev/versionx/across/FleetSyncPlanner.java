package dev.versionx.across;

import dev.versionx.config.Config;
import dev.versionx.files.FileSnapshot;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.FleetLocator;
import dev.versionx.fleet.FleetSource;
import dev.versionx.fleet.InheritedFleet;
import dev.versionx.fleet.MemberCheckouts;
import dev.versionx.fleet.MemberList;
import dev.versionx.fleet.Selection;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.state.StateStore;
import dev.versionx.text.Wording;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.VersionxLock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fetches the fleets and the members, which changes no file of the workspace, and plans the pins in versionx.lock. */
public record FleetSyncPlanner(Context context, StateStore state, Path root, boolean update) {
    public PlanProposal plan(Selection selection) {
        FleetLocator.introduce(context, root);
        FleetLocator.find(context, root, root);
        FileSnapshot files = new FileSnapshot(root);
        Set<String> inherited = inherited(context, root).map(FleetSource::name).collect(Collectors.toSet());
        files.read(Config.FILE);
        Optional<VersionxLock> before = files.read(VersionxLock.FILE).map(VersionxLock::parse);
        List<String> notes = new ArrayList<>();
        SortedMap<String, String> pins = new TreeMap<>();
        for (FleetSource source : FleetSource.all(context, root)) {
            context.progress().report("Fetching the fleet " + source.name() + " from " + source.place());
            String commit = source.fetch(update);
            notes.add("The fleet " + source.name() + " is at " + commit.substring(0, 12) + ".");
            if (inherited.contains(source.name())) {
                pins.put(source.name(), commit);
            }
        }
        MemberList members = new MemberList(context, state, root);
        // Submodules share the outer repository's configuration, which takes one writer at a time.
        Crowd crowd = new Crowd(
                members.topology() == Config.Topology.SUBMODULE ? context.withJobs(1) : context,
                members.select(selection));
        List<String> results = crowd.all((own, seat) -> MemberCheckouts.sync(own, root, seat));
        // What members inherit must be here too, or their policies could not be read.
        new Crowd(context.withJobs(1), crowd.seats()).all((own, seat) -> {
            FleetLocator.find(own, seat.root(), seat.kept() ? root : seat.root());
            return inherited(own, seat.root())
                    .map(source -> source.fetch(false))
                    .toList();
        });
        IntStream.range(0, results.size())
                .filter(at -> !results.get(at).equals("left alone"))
                .boxed()
                .collect(Collectors.groupingBy(
                        results::get,
                        TreeMap::new,
                        Collectors.mapping(at -> crowd.seats().get(at).name(), Collectors.toList())))
                .forEach((result, names) -> notes.add(RepositoryChecks.some(names) + ": " + result + "."));
        PlannedEdits edits = new PlannedEdits(files.filesRead());
        VersionxLock lock = before.orElse(VersionxLock.EMPTY);
        if (!lock.fleets().equals(pins)) {
            edits.setLockfile(VersionxLock.FILE, new VersionxLock(lock.lockfiles(), lock.runtimes(), pins).text());
        }
        return new PlanProposal(
                PlanDraft.of(
                        Kind.SYNC,
                        edits.steps().isEmpty()
                                ? "No fleet's pin changes"
                                : "Pin " + Wording.count(pins.size(), "fleet"),
                        edits.steps(),
                        notes),
                edits.prerequisites());
    }

    private static Stream<FleetSource> inherited(Context context, Path directory) {
        return InheritedFleet.in(context, directory).stream().map(InheritedFleet::source);
    }
}
