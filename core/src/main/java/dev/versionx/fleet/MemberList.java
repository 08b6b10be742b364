package dev.versionx.fleet;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.host.Context;
import dev.versionx.host.DataDirectories;
import dev.versionx.state.StateStore;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The member repositories that a command in one workspace can select. */
public final class MemberList {
    private final MemberDeclarations top;
    private final StateStore state;
    private final List<Seat> own;
    private @Nullable Map<String, Seat> known;

    public MemberList(Context context, StateStore state, Path root) {
        this.top = MemberDeclarations.read(context, root);
        this.state = state;
        this.own = isUsers(root) ? List.of() : Topologies.seats(top);
    }

    /** Whether the workspace is made of members, so that a command with no scope covers them. */
    public static boolean areDeclared(Context context, Path root) {
        return MemberDeclarations.read(context, root).topology() != Config.Topology.SINGLE;
    }

    public Config.Topology topology() {
        return top.topology();
    }

    public List<Seat> select(Selection selection) {
        return covered(selection).stream().filter(selection::takes).toList();
    }

    /**
     * For work on whole repositories. The workspace's top is among them unless members are named, and it stands in for
     * those that are only directories of its own, as subtrees are.
     */
    public List<Seat> repositories(Selection selection) {
        Map<Path, Seat> seats = new LinkedHashMap<>();
        Seat outer = Seat.plain(Seat.TOP, top.root());
        if (selection.names().isEmpty() && !isUsers(top.root())) {
            seats.put(top.root(), outer);
        }
        for (Seat seat : covered(selection)) {
            Path root = seat.isPresent() ? seat.root() : seat.directory();
            if (own.contains(seat)
                    && seat.isPresent()
                    && root.startsWith(top.root())
                    && Git.top(root).equals(Git.top(top.root()))) {
                seats.putIfAbsent(top.root(), outer);
            } else {
                seats.putIfAbsent(root, seat);
            }
        }
        return seats.values().stream().filter(selection::takes).toList();
    }

    private List<Seat> covered(Selection selection) {
        return selection.fleet()
                ? List.copyOf(known().values())
                : selection.names().isEmpty()
                        ? own
                        : selection.names().stream().map(this::named).toList();
    }

    public Seat named(String name) {
        return own.stream()
                .filter(seat -> seat.name().equals(name))
                .findFirst()
                .or(() -> Optional.ofNullable(name.equals(Seat.TOP) ? Seat.plain(name, top.root()) : known().get(name)))
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.NOT_FOUND,
                        "There is no member " + UntrustedText.quote(name),
                        Wording.didYouMean(name, known().keySet())
                                .orElse("The members are: " + RepositoryChecks.some(known().keySet())
                                        + ". A member is a repository or a subtree, not a package.")));
    }

    /** Where a declared member is declared, for a person who wants it out. */
    String declarerOf(Seat seat) {
        if (own.contains(seat)) {
            return "the members in "
                    + top.root()
                            .resolve(Files.exists(top.root().resolve(FleetFile.NAME)) ? FleetFile.NAME : Config.FILE);
        }
        return FleetSource.all(top.context(), top.root()).stream()
                .filter(source -> source.copy().stream()
                        .flatMap(fleet -> fleet.members().stream())
                        .anyMatch(member ->
                                Topologies.checkout(top, member).directory().equals(seat.directory())))
                .map(source -> "the " + FleetFile.NAME + " of the fleet " + UntrustedText.line(source.name(), 200))
                .findFirst()
                .orElseThrow();
    }

    /** The workspace's members, then those of the fleets that it or the user names, then each workspace that has had a plan. */
    private Map<String, Seat> known() {
        if (known != null) {
            return known;
        }
        Map<String, Seat> seats = new LinkedHashMap<>();
        own.forEach(seat -> seats.put(seat.name(), seat));
        Set<Path> taken = new HashSet<>(Set.of(top.root()));
        own.stream().filter(Seat::isPresent).map(Seat::root).forEach(taken::add);
        List<Seat> others = new ArrayList<>();
        for (FleetSource source : FleetSource.all(top.context(), top.root())) {
            source.copy().stream()
                    .flatMap(fleet -> fleet.members().stream())
                    .filter(member -> !seats.containsKey(member.name()))
                    .forEach(member -> others.add(Topologies.checkout(top, member)));
        }
        if (state.exists()) {
            // A name that two of them have is neither's, so that no command reaches the wrong one.
            state.plans().workspaces().stream()
                    .filter(root -> isProject(root) && !taken.contains(root))
                    .collect(Collectors.groupingBy(
                            root -> Topologies.nameOf(top, root), LinkedHashMap::new, Collectors.toList()))
                    .forEach((name, roots) -> roots.forEach(
                            root -> others.add(Seat.plannedIn(roots.size() == 1 ? name : distinct(name, root), root))));
        }
        for (Seat seat : others) {
            if (taken.add(seat.isPresent() ? seat.root() : seat.directory())) {
                String name = seats.containsKey(seat.name()) ? distinct(seat.name(), seat.directory()) : seat.name();
                seats.put(name, seat.renamed(name));
            }
        }
        known = seats;
        return seats;
    }

    private static String distinct(String name, Path directory) {
        return name + "-" + Digest.of(directory.toString()).hex().substring(0, 6);
    }

    private boolean isProject(Path root) {
        return Files.isDirectory(root) && !WorkspaceRootFinder.isHomeOrTop(top.context(), root) && !isUsers(root);
    }

    /** Plans are also filed under the user's own directories. */
    private boolean isUsers(Path root) {
        DataDirectories directories = top.context().directories();
        return Stream.of(directories.data(), directories.config())
                .filter(Files::isDirectory)
                .map(WorkspaceRootFinder::real)
                .anyMatch(root::equals);
    }
}
