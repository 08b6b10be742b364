package dev.versionx.tools.dashboard;

import dev.versionx.Plans;
import dev.versionx.config.Config;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.MemberList;
import dev.versionx.fleet.Seat;
import dev.versionx.fleet.Selection;
import dev.versionx.host.Context;
import dev.versionx.state.StateStore;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A repository that Versionx knows of.
 *
 * @param outer the workspace that names it as a member
 */
public record KnownRepository(
        String name, Path directory, Kind kind, @Nullable Path outer) {
    public enum Kind {
        WORKSPACE,
        /** A workspace that is made of members, and has no packages of its own. */
        GROUP,
        /** A member that has no git history or event log but those of {@code outer}, as a subtree has. */
        PART,
        /** A member that is not checked out on this machine. */
        ABSENT
    }

    /** Each workspace that Versionx has worked in, the context's own first, followed by its members. Then the rest of the context's fleets. */
    public static List<KnownRepository> all(Context context) {
        List<Path> workspaces = Plans.open(context).workspaces();
        List<List<KnownRepository>> families = new ArrayList<>();
        List<KnownRepository> all = new ArrayList<>();
        try (StateStore state = new StateStore(context)) {
            workspaces.forEach(root -> families.add(family(context.withCwd(root), state, root)));
            Set<Path> members = new HashSet<>();
            families.forEach(family -> family.stream().skip(1).forEach(member -> members.add(member.directory())));
            families.stream()
                    .filter(family ->
                            family.size() > 1 || !members.contains(family.get(0).directory()))
                    .forEach(all::addAll);
            for (Path root : workspaces.stream().limit(1).toList()) {
                seats(context, state, root, Selection.of("fleet")).stream()
                        .map(seat -> of(seat, null))
                        .filter(place ->
                                !members.contains(place.directory()) && !workspaces.contains(place.directory()))
                        .forEach(all::add);
            }
        }
        return all;
    }

    private static List<KnownRepository> family(Context context, StateStore state, Path root) {
        List<Seat> seats = seats(context, state, root, Selection.WORKSPACE);
        boolean group =
                !seats.isEmpty() && seats.stream().noneMatch(seat -> seat.name().equals(Seat.TOP));
        List<KnownRepository> family = new ArrayList<>(List.of(new KnownRepository(
                String.valueOf(root.getFileName()), root, group ? Kind.GROUP : Kind.WORKSPACE, null)));
        seats.stream().filter(seat -> !seat.name().equals(Seat.TOP)).forEach(seat -> family.add(of(seat, root)));
        return family;
    }

    private static List<Seat> seats(Context context, StateStore state, Path root, Selection selection) {
        try {
            return new MemberList(context, state, root).select(selection);
        } catch (VersionxException brokenSettings) {
            // The workspace is still listed, and whatever is asked of it gives this error.
            context.cancellation().check();
            return List.of();
        }
    }

    private static KnownRepository of(Seat seat, @Nullable Path outer) {
        return !seat.isPresent()
                ? new KnownRepository(seat.name(), seat.directory(), Kind.ABSENT, outer)
                : new KnownRepository(
                        seat.name(),
                        seat.root(),
                        seat.topology() == Config.Topology.SUBTREE ? Kind.PART : Kind.WORKSPACE,
                        outer);
    }

    /** Where its plans, policy and events are. */
    public Path home() {
        return kind == Kind.PART && outer != null ? outer : directory;
    }
}
