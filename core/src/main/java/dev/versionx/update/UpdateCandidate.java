package dev.versionx.update;

import dev.versionx.config.RangeStrategy;
import dev.versionx.host.Memo;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.version.Requirement;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One requirement as the solver sees it: the versions that it could move to, in order from the one in use. An index
 * into that order is a position, and position 0 is the version in use. Whatever needs the registry is asked for once,
 * when it is first needed.
 */
final class UpdateCandidate {
    /** Beyond this many tries, a search that asks the registry at each one halves what is left. */
    private static final int ONE_BY_ONE = 8;

    private final SharedRequirement slot;
    private final @Nullable UpdateFinding finding;
    private final boolean movable;
    private final boolean older;
    private final Supplier<Optional<VersionChooser>> chooser;
    private final Supplier<List<Version>> path = once(this::findPath);
    private final Supplier<List<Version>> installable = once(this::findInstallable);
    private final Memo<Integer, Optional<VersionChoice.Taken>> taken = new Memo<>();
    private final Memo<Integer, List<Stated>> constraints = new Memo<>();
    private final Memo<Boolean, Integer> wanted = new Memo<>();

    /** A constraint, with the use and the version that it comes from. */
    record Stated(SharedRequirement.Use use, Version version, VersionConstraint constraint) {}

    /** {@code finding} is absent where the request does not select it. */
    UpdateCandidate(
            SharedRequirement slot,
            @Nullable UpdateFinding finding,
            boolean movable,
            boolean older,
            Supplier<Optional<VersionChooser>> chooser) {
        this.slot = slot;
        this.finding = finding;
        this.movable = movable;
        this.older = older;
        this.chooser = once(chooser);
    }

    private static <T> Supplier<T> once(Supplier<T> compute) {
        Memo<Boolean, T> memo = new Memo<>();
        return () -> memo.get(true, compute);
    }

    SharedRequirement slot() {
        return slot;
    }

    Optional<UpdateFinding> finding() {
        return Optional.ofNullable(finding);
    }

    /** Empty where it is ignored, or the registry did not answer. */
    Optional<VersionChooser> chooser() {
        return chooser.get();
    }

    boolean goesDown() {
        return older;
    }

    private List<Version> findPath() {
        Stream<Version> others =
                movable ? chooser().stream().flatMap(known -> known.reachable(older).stream()) : Stream.empty();
        return Stream.concat(slot.current().stream(), others).toList();
    }

    Version version(int position) {
        return position == 0 ? slot.current().orElseThrow() : path.get().get(position);
    }

    int last() {
        return Math.max(0, path.get().size() - 1);
    }

    /** Where it would go if no other package had a say. */
    int wanted() {
        return wanted.get(
                true,
                () -> finding()
                        .flatMap(UpdateFinding::taken)
                        .filter(move -> move.bump() != null)
                        .map(move -> path.get().stream()
                                .map(Version::toString)
                                .toList()
                                .indexOf(move.to().toString()))
                        .orElse(0));
    }

    /** At position 0 it is present only where the requirement's text changes alone. */
    Optional<VersionChoice.Taken> taken(int position) {
        if (position == wanted()) {
            return finding().flatMap(UpdateFinding::taken);
        }
        return position == 0
                ? Optional.empty()
                : taken.get(
                        position,
                        () -> ProjectRegistries.ifAnswered(
                                () -> chooser().flatMap(known -> known.take(version(position)))));
    }

    boolean canTake(int position) {
        return position == 0 || taken(position).isPresent();
    }

    /** The furthest position up to {@code from} that can be taken and passes the test, or else 0. */
    int furthest(int from, IntPredicate test) {
        return IntStream.iterate(from, position -> position > 0, position -> position - 1)
                .filter(position -> test.test(position) && canTake(position))
                .findFirst()
                .orElse(0);
    }

    /** The nearest position from {@code from} to {@code limit} that can be taken and passes the test. */
    OptionalInt nearest(int from, int limit, IntPredicate test) {
        return IntStream.rangeClosed(from, limit)
                .filter(position -> test.test(position) && canTake(position))
                .findFirst();
    }

    /** As {@link #furthest}, for a test that asks the registry and that mostly holds up to some position. */
    int furthestByHalving(int from, IntPredicate test) {
        int failing = Math.max(0, from - ONE_BY_ONE);
        int found = furthest(from, position -> position > failing && test.test(position));
        return found > 0 ? found : furthest(boundary(0, failing + 1, test.negate()) - 1, test);
    }

    /** As {@link #nearest}, for a test that asks the registry and that mostly holds from some position on. */
    OptionalInt nearestByHalving(int from, int limit, IntPredicate test) {
        int near = Math.min(limit, from + ONE_BY_ONE);
        OptionalInt found = nearest(from, near, test);
        return found.isPresent() || near == limit ? found : nearest(boundary(near, limit + 1, test), limit, test);
    }

    /** The first position at which the test holds, between one where it does not and one where it is taken to. */
    private static int boundary(int without, int with, IntPredicate test) {
        int low = without;
        int high = with;
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (test.test(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    /** What an install could pick while it does not move, oldest first. With no lockfile, a range leaves a choice. */
    private List<Version> findInstallable() {
        Requirement requirement = slot.first().requirement();
        List<Version> allowed = slot.isLocked() || requirement.namesVersionInUse()
                ? List.of()
                : chooser().stream()
                        .flatMap(known -> known.listed().stream())
                        .filter(version -> !version.isPrerelease() && requirement.allows(version))
                        .toList();
        return allowed.isEmpty() ? slot.current().stream().toList() : allowed;
    }

    boolean isFloating() {
        return installable.get().size() > 1;
    }

    /** Whether it meets a constraint at this position. */
    boolean meets(VersionConstraint constraint, int position) {
        return constraint.allows().test(version(position))
                || installableAt(position).anyMatch(constraint.allows());
    }

    /** A range whose floor rises within it goes on allowing the versions above, unless it is made a pin. */
    private Stream<Version> installableAt(int position) {
        if (position == 0) {
            return installable.get().stream();
        }
        Version floor = version(position);
        boolean staysOpen = installable.get().contains(floor)
                && chooser()
                        .filter(known -> known.rules().range() != RangeStrategy.PIN)
                        .isPresent();
        return staysOpen ? installable.get().stream().filter(version -> version.isAfter(floor)) : Stream.empty();
    }

    /** What it demands of other packages at this position. Where the registry does not say, nothing. */
    List<Stated> constraints(int position) {
        return constraints.get(
                position,
                () -> IntStream.range(0, slot.uses().size())
                        .boxed()
                        .flatMap(index -> constraints(position, index))
                        .toList());
    }

    private Stream<Stated> constraints(int position, int index) {
        SharedRequirement.Use use = slot.uses().get(index);
        Optional<List<VersionConstraint>> locked =
                position == 0 ? use.open().project().lockedConstraints(use.dependency()) : Optional.empty();
        Version version = position == 0 && locked.isEmpty()
                ? installable.get().get(installable.get().size() - 1)
                : version(position);
        return locked.or(() -> ask(index, version, ReleaseListing::constraints)).stream()
                .flatMap(List::stream)
                .map(constraint -> new Stated(use, version, constraint));
    }

    /** Asks the listing of one use about a version, if it lists that version and the registry answers. */
    <T> Optional<T> ask(int use, Version version, BiFunction<ReleaseListing, Version, T> question) {
        return ProjectRegistries.ifAnswered(() -> chooser()
                .flatMap(known -> known.listed().stream()
                        .filter(listed -> listed.compareTo(version) == 0)
                        .findFirst()
                        .map(listed -> question.apply(known.offers().get(use).listing(), listed))));
    }
}
