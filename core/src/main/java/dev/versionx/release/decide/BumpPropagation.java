package dev.versionx.release.decide;

import dev.versionx.ecosystem.InternalDependency;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.version.SemVer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Bumps the dependents and the fixed and linked groups of each released package, as changesets does. Levels only rise,
 * so it ends on cycles too.
 */
public final class BumpPropagation {
    private final Map<String, PackageNode> nodes = new LinkedHashMap<>();
    private final Map<String, List<Use>> users = new HashMap<>();
    private final Map<String, Move> moves = new HashMap<>();
    private final Deque<String> unvisited = new ArrayDeque<>();
    private final PropagationRules spread;

    private record Use(PackageNode user, InternalDependency link) {}

    /** The state of a package that the release touches. {@code base} is the version that it moves on from. */
    private static final class Move {
        private final Set<String> reasons = new LinkedHashSet<>();
        private BumpLevel level = BumpLevel.NONE;
        private SemVer base;
        private @Nullable SemVer exactly;

        Move(SemVer base) {
            this.base = base;
        }
    }

    private BumpPropagation(List<PackageNode> graph, PropagationRules spread) {
        this.spread = spread;
        for (PackageNode node : graph) {
            nodes.put(node.id(), node);
            node.edges()
                    .forEach(edge -> users.computeIfAbsent(edge.target(), unused -> new ArrayList<>())
                            .add(new Use(node, edge.link())));
        }
    }

    /** Of two exact versions for one package, the later request wins. */
    public static ReleaseDecision of(List<PackageNode> graph, List<BumpRequest> requests, PropagationRules spread) {
        BumpPropagation run = new BumpPropagation(graph, spread);
        requests.forEach(run::grant);
        while (!run.unvisited.isEmpty()) {
            while (!run.unvisited.isEmpty()) {
                run.reachUsersOf(run.unvisited.remove());
            }
            spread.shared().forEach(group -> run.align(group, id -> true, "shares its version with "));
            spread.fixed().forEach(group -> run.align(group, run::isReleasable, "is in a fixed group with "));
            spread.linked().forEach(group -> run.align(group, run::isReleased, "is linked with "));
        }
        return run.verdict();
    }

    private void grant(BumpRequest bump) {
        Move move = touch(bump.id());
        move.level = move.level.max(bump.level());
        move.exactly = bump.exactly() != null ? bump.exactly() : move.exactly;
        if (bump.level() != BumpLevel.NONE) {
            move.reasons.add(bump.reason());
            unvisited.add(bump.id());
        }
    }

    private void reachUsersOf(String id) {
        Move used = touch(id);
        SemVer next = next(used);
        for (Use use : users.getOrDefault(id, List.of())) {
            String user = use.user().id();
            boolean fits = use.link().rule().allows(used.base, next);
            if (!isReleasable(user)) {
                touch(user);
            } else if (!isReleased(user) && (!fits || spread.always())) {
                VersionSpan range = use.link().range();
                grant(new BumpRequest(
                        user,
                        use.link().use() == InternalDependency.Use.DEVELOPMENT ? BumpLevel.NONE : BumpLevel.PATCH,
                        null,
                        "depends on " + id
                                + (fits || range == null ? "" : ", whose new version is outside " + range.text())));
            }
        }
    }

    /** Gives the members that {@code follows} takes the group's highest level, from its highest version. */
    private void align(List<String> group, Predicate<String> follows, String relation) {
        Optional<String> leader = group.stream()
                .filter(this::isReleased)
                .max(Comparator.<String, Boolean>comparing(id -> touch(id).exactly != null)
                        .thenComparing(id -> next(touch(id))));
        if (leader.isEmpty()) {
            return;
        }
        SemVer exactly = touch(leader.get()).exactly;
        BumpLevel level = group.stream()
                .filter(this::isReleased)
                .map(id -> touch(id).level)
                .reduce(BumpLevel.NONE, BumpLevel::max);
        SemVer base = group.stream()
                .map(id -> isReleased(id) ? touch(id).base : node(id).version())
                .max(Comparator.naturalOrder())
                .orElseThrow();
        for (String id : group.stream().filter(follows).toList()) {
            Move move = touch(id);
            if (move.level != level || !move.base.equals(base) || !Objects.equals(move.exactly, exactly)) {
                move.level = level;
                move.base = base;
                move.exactly = exactly;
                move.reasons.add(relation + (id.equals(leader.get()) ? "a package at " + base : leader.get()));
                unvisited.add(id);
            }
        }
    }

    private ReleaseDecision verdict() {
        Map<String, ReleaseDecision.Decision> releases = new LinkedHashMap<>();
        Map<VersionSpan, String> ranges = new LinkedHashMap<>();
        for (PackageNode node : nodes.values().stream()
                .filter(each -> moves.containsKey(each.id()))
                .toList()) {
            Set<String> updated = new LinkedHashSet<>();
            for (PackageNode.Edge edge : node.edges()) {
                if (isReleased(edge.target()) && rises(node, edge.link(), touch(edge.target()))) {
                    InternalDependency link = edge.link();
                    VersionSpan range = link.range();
                    if (range != null) {
                        link.rule()
                                .raisedTo(next(touch(edge.target())))
                                .filter(text -> !text.equals(range.text()))
                                .ifPresent(text -> ranges.put(range, text));
                    }
                    if (link.use() != InternalDependency.Use.DEVELOPMENT) {
                        updated.add(edge.target());
                    }
                }
            }
            if (isReleased(node.id())) {
                Move move = touch(node.id());
                releases.put(
                        node.id(),
                        new ReleaseDecision.Decision(
                                next(move), move.level, List.copyOf(move.reasons), List.copyOf(updated)));
            }
        }
        return new ReleaseDecision(releases, ranges);
    }

    private boolean rises(PackageNode user, InternalDependency link, Move used) {
        return !link.rule().allows(used.base, next(used))
                || (user.stance() != PackageNode.Stance.HOLDER
                        && (link.use() == InternalDependency.Use.PEER
                                ? spread.raisePeers()
                                : used.level.compareTo(spread.rangesFrom()) >= 0));
    }

    private SemVer next(Move move) {
        SemVer target = move.exactly != null ? move.exactly : VersionIncrements.raised(move.base, move.level);
        return spread.pre() == null || target.isPrerelease()
                ? target
                : VersionIncrements.prerelease(move.base, target, spread.pre());
    }

    private Move touch(String id) {
        return moves.computeIfAbsent(id, unused -> new Move(node(id).version()));
    }

    private PackageNode node(String id) {
        return Objects.requireNonNull(nodes.get(id), id);
    }

    private boolean isReleasable(String id) {
        return node(id).stance() == PackageNode.Stance.RELEASABLE;
    }

    private boolean isReleased(String id) {
        Move move = moves.get(id);
        return move != null && move.level != BumpLevel.NONE;
    }
}
