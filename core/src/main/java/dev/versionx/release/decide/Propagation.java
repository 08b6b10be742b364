package dev.versionx.release.decide;

import dev.versionx.ecosystem.Link;
import dev.versionx.ecosystem.SemVer;
import dev.versionx.ecosystem.Spot;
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

/** Spreads wishes to users and groups, as changesets does. Levels only rise, so it ends on cycles too. */
public final class Propagation {
    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Map<String, List<Use>> users = new HashMap<>();
    private final Map<String, Move> moves = new HashMap<>();
    private final Deque<String> unvisited = new ArrayDeque<>();
    private final Spread spread;

    private record Use(Node user, Link link) {}

    /** The state of a package that the release touches. {@code base} is the version that it moves on from. */
    private static final class Move {
        private final Set<String> reasons = new LinkedHashSet<>();
        private Level level = Level.NONE;
        private SemVer base;
        private @Nullable SemVer exactly;

        Move(SemVer base) {
            this.base = base;
        }
    }

    private Propagation(List<Node> graph, Spread spread) {
        this.spread = spread;
        for (Node node : graph) {
            nodes.put(node.id(), node);
            node.edges()
                    .forEach(edge -> users.computeIfAbsent(edge.target(), unused -> new ArrayList<>())
                            .add(new Use(node, edge.link())));
        }
    }

    /** Of two exact versions for one package, the later wish holds. */
    public static Verdict of(List<Node> graph, List<Wish> wishes, Spread spread) {
        Propagation run = new Propagation(graph, spread);
        wishes.forEach(run::grant);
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

    private void grant(Wish wish) {
        Move move = touch(wish.id());
        move.level = move.level.max(wish.level());
        move.exactly = wish.exactly() != null ? wish.exactly() : move.exactly;
        if (wish.level() != Level.NONE) {
            move.reasons.add(wish.reason());
            unvisited.add(wish.id());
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
                Spot range = use.link().range();
                grant(new Wish(
                        user,
                        use.link().use() == Link.Use.DEVELOPMENT ? Level.NONE : Level.PATCH,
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
        Level level = group.stream()
                .filter(this::isReleased)
                .map(id -> touch(id).level)
                .reduce(Level.NONE, Level::max);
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

    private Verdict verdict() {
        Map<String, Verdict.Decision> releases = new LinkedHashMap<>();
        Map<Spot, String> ranges = new LinkedHashMap<>();
        for (Node node : nodes.values().stream()
                .filter(each -> moves.containsKey(each.id()))
                .toList()) {
            Set<String> updated = new LinkedHashSet<>();
            for (Node.Edge edge : node.edges()) {
                if (isReleased(edge.target()) && rises(node, edge.link(), touch(edge.target()))) {
                    Link link = edge.link();
                    Spot range = link.range();
                    if (range != null) {
                        link.rule()
                                .raisedTo(next(touch(edge.target())))
                                .filter(text -> !text.equals(range.text()))
                                .ifPresent(text -> ranges.put(range, text));
                    }
                    if (link.use() != Link.Use.DEVELOPMENT) {
                        updated.add(edge.target());
                    }
                }
            }
            if (isReleased(node.id())) {
                Move move = touch(node.id());
                releases.put(
                        node.id(),
                        new Verdict.Decision(next(move), move.level, List.copyOf(move.reasons), List.copyOf(updated)));
            }
        }
        return new Verdict(releases, ranges);
    }

    private boolean rises(Node user, Link link, Move used) {
        return !link.rule().allows(used.base, next(used))
                || (user.stance() != Node.Stance.HOLDER
                        && (link.use() == Link.Use.PEER
                                ? spread.raisePeers()
                                : used.level.compareTo(spread.rangesFrom()) >= 0));
    }

    private SemVer next(Move move) {
        SemVer target = move.exactly != null ? move.exactly : Versions.raised(move.base, move.level);
        return spread.pre() == null || target.isPrerelease()
                ? target
                : Versions.prerelease(move.base, target, spread.pre());
    }

    private Move touch(String id) {
        return moves.computeIfAbsent(id, unused -> new Move(node(id).version()));
    }

    private Node node(String id) {
        return Objects.requireNonNull(nodes.get(id), id);
    }

    private boolean isReleasable(String id) {
        return node(id).stance() == Node.Stance.RELEASABLE;
    }

    private boolean isReleased(String id) {
        Move move = moves.get(id);
        return move != null && move.level != Level.NONE;
    }
}
