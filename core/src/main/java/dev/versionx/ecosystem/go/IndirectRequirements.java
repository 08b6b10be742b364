package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.plan.Bump;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The indirect requirements, which are a module's lock. This chooses versions for those that are unlocked, and holds
 * those that go adds to the minimum age, since go has no cut-off date.
 */
final class IndirectRequirements {
    private static final int LOOKUPS = 16;

    /** A requirement of one of the project's modules. */
    private record Line(GoModFile module, RequireDirective require) {}

    private record Raise(Line line, Version to) {
        String name() {
            return line.require().path().text();
        }
    }

    private final Context context;
    private final GoModuleLayout layout;
    private final GoScratchModules copy;
    private final Resolution.Request request;
    private final @Nullable Instant cutOff;
    private final GoRegistry registry;
    private final List<Raise> raises = new ArrayList<>();
    private final Map<LockedPackage, Optional<Instant>> dates = new HashMap<>();
    private final Map<String, Set<String>> left = new TreeMap<>();
    private final Map<String, Set<String>> ages = new TreeMap<>();

    IndirectRequirements(Context context, GoModuleLayout layout, GoScratchModules copy, Resolution.Request request) {
        this.context = context;
        this.layout = layout;
        this.copy = copy;
        this.request = request;
        this.cutOff = request.cutOff();
        this.registry = new GoRegistry(layout);
    }

    boolean areUnlocked() {
        return request.goal() == Resolution.Goal.REFRESH || !request.unlocked().isEmpty();
    }

    /** Looks up where each unlocked module can go. */
    void choose(Map<String, String> state) {
        if (!areUnlocked()) {
            return;
        }
        List<Line> lines = layout.members().stream()
                .map(member -> GoScratchModules.parse(state, member))
                .flatMap(module -> Stream.concat(module.required().values().stream(), unlisted(module, state))
                        .filter(require ->
                                !GoModuleLayout.isDirect(module, require) && layout.isPublished(module, require))
                        .filter(require -> request.goal() == Resolution.Goal.REFRESH || isNamed(require))
                        .map(require -> new Line(module, require)))
                .toList();
        Parallel.map(context, LOOKUPS, lines, this::raise).forEach(raise -> raise.ifPresent(raises::add));
    }

    private boolean isNamed(RequireDirective require) {
        return request.unlocked().contains(require.path().text());
    }

    /** Before 1.17, a go.mod leaves out the indirect requirements that follow from the others. */
    private Stream<RequireDirective> unlisted(GoModFile module, Map<String, String> state) {
        Set<ModulePath> listed = module.required().keySet();
        List<String> names = request.unlocked().stream()
                .filter(name -> !listed.contains(new ModulePath(name)))
                .toList();
        if (names.isEmpty()) {
            return Stream.empty();
        }
        Map<String, ModuleVersion> selected = copy.graph(state, module).selected();
        return names.stream()
                .flatMap(name -> Stream.ofNullable(selected.get(name))
                        .map(version -> RequireDirective.unwritten(new ModulePath(name), version)));
    }

    /**
     * Go's requirements have no ceilings, so a refresh keeps to what the parents can be expected to build with: tags of
     * the same compatible line. It also passes over a version that would raise a direct requirement, or
     * take an indirect one out of its line.
     */
    private Optional<Raise> raise(Context shared, Line line) {
        RequireDirective require = line.require();
        try {
            GoListing listing = registry.withinPath(shared, line.module(), require);
            return newest(
                            listing,
                            version -> version.isAfter(require.version())
                                    && (isNamed(require)
                                            ? !version.isPrerelease()
                                                    || require.version().isPrerelease()
                                            : !version.isPrerelease()
                                                    && require.version().bumpTo(version) != Bump.MAJOR
                                                    && keepsTheOthers(
                                                            line.module(),
                                                            listing.lookUp().apply(version))))
                    .map(version -> new Raise(line, version));
        } catch (VersionxException e) {
            shared.cancellation().check();
            if (isNamed(require)) {
                throw e;
            }
            add(left, "Not refreshed, since the look-up failed", require.path().text());
            return Optional.empty();
        }
    }

    private static boolean keepsTheOthers(GoModFile module, GoModuleInfo candidate) {
        Map<ModulePath, RequireDirective> own = module.required();
        return candidate.requires().stream()
                .noneMatch(needed -> Optional.ofNullable(own.get(needed.path()))
                        .filter(line -> needed.version().isAfter(line.version()))
                        .filter(line -> GoModuleLayout.isDirect(module, line)
                                || (!line.version().isPrerelease()
                                        && line.version().bumpTo(needed.version()) == Bump.MAJOR))
                        .isPresent());
    }

    private Optional<Version> newest(GoListing listing, Predicate<Version> wanted) {
        for (Version version :
                listing.versions().stream().sorted(Comparator.reverseOrder()).toList()) {
            if (wanted.test(version)) {
                PackageRelease release = listing.release(version);
                if (release.withdrawn() == null && release.unsuitable() == null && !isYoung(release.published())) {
                    return Optional.of(version);
                }
            }
        }
        return Optional.empty();
    }

    Map<String, String> raisedIn(Map<String, String> state) {
        Map<String, String> raised = state;
        for (Raise raise : raises) {
            raised = GoScratchModules.with(
                    raised, raise.line().module(), raise.line().require().path(), raise.to());
        }
        return raised;
    }

    /** The moved and raised modules whose new go.mod requires such a version. */
    Set<String> requirersOf(Predicate<LockedPackage> wanted) {
        return Parallel.map(
                        context,
                        LOOKUPS,
                        changes().toList(),
                        (shared, change) ->
                                registry.requires(shared, change).anyMatch(require -> wanted.test(require.locked()))
                                        ? Stream.of(change.name())
                                        : Stream.<String>empty())
                .stream()
                .flatMap(names -> names)
                .collect(Collectors.toSet());
    }

    private Stream<LockedPackage> changes() {
        return Stream.concat(
                request.moves().stream()
                        .filter(move -> !move.to().equals(move.dependency().locked()))
                        .map(move -> new LockedPackage(
                                move.dependency().packageName(), move.to().toString())),
                raises.stream()
                        .map(raise -> new LockedPackage(raise.name(), raise.to().toString())));
    }

    /** Drops the raises that these conflicts blame, and says whether there were any. One that was asked for alone stays. */
    boolean giveUp(List<ResolutionConflict> conflicts) {
        int before = raises.size();
        if (request.goal() == Resolution.Goal.REFRESH || request.unlocked().size() > 1) {
            for (ResolutionConflict conflict : conflicts) {
                List<Raise> blamed = raises.stream()
                        .filter(raise -> conflict.suspects().contains(raise.name()))
                        .toList();
                blamed.forEach(raise -> add(left, "Not refreshed, since " + conflict.cause(), raise.name()));
                raises.removeAll(blamed);
            }
        }
        return raises.size() < before;
    }

    /** For a package that no required module has, go takes the latest module. This puts one that is old enough in its place. */
    Map<String, String> steppedBack(Map<String, String> asked, Map<String, String> state) {
        Map<String, String> older = state;
        for (Line line : young(asked, state)) {
            RequireDirective young = line.require();
            Optional<RequireDirective> before = Optional.ofNullable(
                    GoScratchModules.parse(asked, line.module()).required().get(young.path()));
            if (copy.graph(state, line.module()).leadingTo(young.locked()).isEmpty()) {
                Optional<Version> version = newest(
                        registry.withinPath(context, line.module(), young),
                        other -> young.version().isAfter(other)
                                && !other.isPrerelease()
                                && before.map(old -> other.isAfter(old.version()))
                                        .orElse(true));
                if (version.isPresent()) {
                    older = GoScratchModules.with(older, line.module(), young.path(), version.get());
                }
            }
        }
        return older;
    }

    /** What is still too young is a conflict where the update brings it in. Otherwise the project asks for it, and it is noted. */
    List<ResolutionConflict> tooYoung(Map<String, String> asked, Map<String, String> state) {
        Set<String> changed = changes().map(LockedPackage::name).collect(Collectors.toSet());
        ages.clear();
        List<ResolutionConflict> conflicts = new ArrayList<>();
        for (Line line : young(asked, state)) {
            String module = line.require().path() + " " + line.require().version();
            Set<String> suspects =
                    copy.graph(state, line.module()).leadingTo(line.require().locked());
            suspects.retainAll(changed);
            if (suspects.isEmpty()) {
                add(
                        ages,
                        "Within the minimum age, but no older version fits in "
                                + line.module().path(),
                        module);
            } else {
                conflicts.add(new ResolutionConflict(
                        "it brings in " + module + ", which is within the minimum age", suspects));
            }
        }
        added(asked, state).stream()
                .filter(line -> date(line) == null)
                .forEach(line -> add(
                        ages,
                        "No publish date, so age unchecked in " + line.module().path(),
                        line.require().path().text()));
        return conflicts;
    }

    List<String> notes() {
        return Stream.concat(left.entrySet().stream(), ages.entrySet().stream())
                .map(note -> note.getKey() + ": " + UntrustedText.line(String.join(", ", note.getValue()), 1000))
                .toList();
    }

    private synchronized void add(Map<String, Set<String>> notes, String what, String name) {
        notes.computeIfAbsent(what, unused -> new TreeSet<>()).add(name);
    }

    private List<Line> young(Map<String, String> asked, Map<String, String> state) {
        return added(asked, state).stream().filter(line -> isYoung(date(line))).toList();
    }

    private boolean isYoung(@Nullable Instant published) {
        return cutOff != null && published != null && published.isAfter(cutOff);
    }

    private @Nullable Instant date(Line line) {
        return dates.getOrDefault(line.require().locked(), Optional.empty()).orElse(null);
    }

    /** The requirements that go wrote by itself, with their dates looked up. There are none to check without a cut-off. */
    private List<Line> added(Map<String, String> asked, Map<String, String> state) {
        List<Line> added = new ArrayList<>();
        for (GoModFile member : cutOff == null ? List.<GoModFile>of() : layout.members()) {
            Set<LockedPackage> before = GoScratchModules.parse(asked, member).entries();
            GoModFile result = GoScratchModules.parse(state, member);
            result.requires().stream()
                    .filter(require -> !before.contains(require.locked()) && layout.isPublished(result, require))
                    .forEach(require -> added.add(new Line(result, require)));
        }
        List<LockedPackage> unknown = added.stream()
                .map(line -> line.require().locked())
                .filter(module -> !dates.containsKey(module))
                .distinct()
                .toList();
        if (!unknown.isEmpty()) {
            Map<LockedPackage, Instant> found = registry.times(context, unknown);
            unknown.forEach(module -> dates.put(module, Optional.ofNullable(found.get(module))));
        }
        return added;
    }
}
