package dev.versionx.update;

import dev.versionx.config.Config;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.host.Parallel;
import dev.versionx.plan.Bump;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.registry.LockedPackage;
import dev.versionx.registry.Registry;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wildcard;
import dev.versionx.text.Wording;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Workspace;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The part of an update that moves packages in the lockfiles alone: those that are named, or all in a refresh. */
final class TransitiveUpdates {
    private static final int PARENTS = 3;

    private final Context context;
    private final Workspace workspace;
    private final UpdateRequest request;
    private final RegistrySurvey survey;
    private final Memo<String, Set<String>> names = new Memo<>();

    /** What became of a transitive package that was named. */
    record Result(boolean moved, List<HeldBack> heldBack) {}

    TransitiveUpdates(Context context, Workspace workspace, UpdateRequest request, RegistrySurvey survey) {
        this.context = context;
        this.workspace = workspace;
        this.request = request;
        this.survey = survey;
    }

    static boolean isLocked(Workspace workspace, String pattern) {
        return workspace.allProjects().stream()
                .anyMatch(open -> locked(open).anyMatch(each -> matches(open, pattern, each.name())));
    }

    /** Stands for every package of a project's lockfiles. */
    static VersionBounds.Transitive everything(OpenProject open) {
        return new VersionBounds.Transitive(open.key(), "*");
    }

    private static Stream<LockedPackage> locked(OpenProject open) {
        return open.project().lockfiles().stream()
                .flatMap(path -> open.files().read(path).stream())
                .flatMap(file -> open.ecosystem().locked(file).stream())
                .map(each -> new LockedPackage(open.ecosystem().canonicalName(each.name()), each.version()));
    }

    private static boolean matches(OpenProject open, String pattern, String name) {
        return Wildcard.matches(
                open.ecosystem().canonicalName(VersionSelector.nameIn(pattern).strip()), name);
    }

    private boolean isRefresh() {
        return request.lockfileOnly() && request.names().isEmpty();
    }

    /** The locked packages that the request covers and that no manifest of the project names. */
    private Set<String> requested(OpenProject open) {
        List<String> patterns = isRefresh() ? List.of("*") : survey.selection().transitiveNames();
        return patterns.isEmpty()
                ? Set.of()
                : names.get(open.key(), () -> {
                    Set<String> found = locked(open)
                            .map(LockedPackage::name)
                            .filter(name -> patterns.stream().anyMatch(pattern -> matches(open, pattern, name)))
                            .collect(Collectors.toCollection(TreeSet::new));
                    open.project().members().stream()
                            .flatMap(member -> member.dependencies().stream())
                            .forEach(dependency ->
                                    found.remove(open.ecosystem().canonicalName(dependency.packageName())));
                    return found;
                });
    }

    private Config.Update settings(OpenProject open) {
        return survey.selection().settingsFor(open.project().directory());
    }

    private boolean isLeftOut(OpenProject open, String name) {
        return Stream.concat(request.exclude().stream(), settings(open).ignore().stream())
                .anyMatch(pattern -> matches(open, pattern, name));
    }

    List<String> unlocked(OpenProject open, VersionBounds bounds) {
        return bounds.keptLocked().containsKey(everything(open))
                ? List.of()
                : requested(open).stream()
                        .filter(name -> !isLeftOut(open, name)
                                && !bounds.keptLocked().containsKey(new VersionBounds.Transitive(open.key(), name)))
                        .toList();
    }

    boolean refreshesAll(OpenProject open, VersionBounds bounds) {
        return isRefresh()
                && !open.project().lockfiles().isEmpty()
                && !bounds.keptLocked().containsKey(everything(open))
                && unlocked(open, bounds).size() == requested(open).size();
    }

    boolean touches(OpenProject open, VersionBounds bounds) {
        return refreshesAll(open, bounds) || !unlocked(open, bounds).isEmpty();
    }

    /** A package manager knows nothing of the request's target and the limits, so what passed one stays locked next time. */
    VersionBounds withinLimits(OpenProject open, Supplier<OpenProject> after, VersionBounds bounds) {
        List<String> unlocked = unlocked(open, bounds);
        if (unlocked.isEmpty()) {
            return bounds;
        }
        Map<String, List<Version>> before = versions(open);
        Map<String, List<Version>> now = versions(after.get());
        VersionBounds narrowed = bounds;
        for (String name : unlocked) {
            List<Version> old = before.getOrDefault(name, List.of());
            Optional<String> excess = now.getOrDefault(name, List.of()).stream()
                    .filter(version -> !old.contains(version))
                    .flatMap(version -> excess(open, name, old, version).stream())
                    .findFirst();
            if (excess.isPresent()) {
                narrowed = narrowed.keeping(List.of(new VersionBounds.Transitive(open.key(), name)), excess.get());
            }
        }
        return narrowed;
    }

    private Optional<String> excess(OpenProject open, String name, List<Version> old, Version version) {
        Bump bump = old.stream()
                .filter(version::isAfter)
                .max(Comparator.naturalOrder())
                .map(from -> from.bumpTo(version))
                .orElse(Bump.PATCH);
        String takes = open.project().manager() + " would take " + version + ", ";
        Optional<VersionSelector> selector = request.names().stream()
                .filter(word -> matches(open, word, name))
                .flatMap(word -> VersionSelector.in(word).stream())
                .findFirst();
        if (selector.filter(named -> !named.admits(version)).isPresent()) {
            return Optional.of(takes + "and the request names " + selector.get().version());
        } else if (request.to() != null && !request.to().permits(bump)) {
            return Optional.of(takes + "which is further than --to " + Wording.id(request.to()));
        }
        return settings(open).limits().entrySet().stream()
                .filter(limit -> matches(open, limit.getKey(), name))
                .map(Map.Entry::getValue)
                .filter(limit -> !limit.target().permits(bump)
                        || limit.below()
                                .flatMap(open.ecosystem()::bound)
                                .filter(bound -> !bound.isAfter(version))
                                .isPresent())
                .findFirst()
                .map(limit -> takes + "and its limit in versionx.toml is " + limit.text());
    }

    private static Map<String, List<Version>> versions(OpenProject open) {
        Map<String, List<Version>> versions = new HashMap<>();
        locked(open)
                .forEach(each -> open.ecosystem()
                        .version(each.version())
                        .ifPresent(version -> versions.computeIfAbsent(each.name(), unused -> new ArrayList<>())
                                .add(version)));
        return versions;
    }

    /** By name: each named package, and each that a refresh had to leave. {@code planned} holds the new lockfiles. */
    Map<String, Result> results(VersionBounds bounds, Map<String, TextFile> planned) {
        Map<String, Result> results = new TreeMap<>();
        for (OpenProject open : workspace.allProjects()) {
            if (requested(open).isEmpty()) {
                continue;
            }
            OpenProject after = open.with(planned);
            Map<String, List<Version>> before = versions(open);
            Map<String, List<Version>> now = versions(after);
            Memo<Boolean, Optional<LockGraph>> graph = new Memo<>();
            // A registry may know transitive packages only from its project's lockfile, so it takes the new one.
            Memo<Boolean, Registry> registry = new Memo<>();
            for (String name : requested(open)) {
                List<Version> kept = now.getOrDefault(name, List.of());
                String cause = bounds.keptLocked().get(new VersionBounds.Transitive(open.key(), name));
                List<HeldBack> held = new ArrayList<>();
                for (Version version : kept) {
                    Optional<VersionChoice.Hold> hold = Optional.empty();
                    if (isLeftOut(open, name)) {
                        hold = Optional.of(new VersionChoice.Hold(
                                null, Reason.IGNORED, "ignored in versionx.toml, or left out by --exclude"));
                    } else if (cause != null) {
                        hold = Optional.of(new VersionChoice.Hold(
                                null, Reason.RESOLVER, name + " stops at " + version + ": " + cause));
                    } else if (!isRefresh()) {
                        hold = hold(
                                open,
                                registry.get(true, () -> workspace.registry(context, after)),
                                name,
                                version,
                                () -> graph.get(
                                        true, () -> after.project().graph(Toolset.pinned(context, open.directory()))));
                    }
                    hold.ifPresent(found -> held.add(new HeldBack(
                            name,
                            open.ecosystem().id(),
                            open.manifest(),
                            version.toString(),
                            found.version() == null ? null : found.version().toString(),
                            found.reason(),
                            found.detail())));
                }
                results.merge(
                        name,
                        new Result(!Set.copyOf(kept).equals(Set.copyOf(before.getOrDefault(name, List.of()))), held),
                        (one, other) -> new Result(
                                one.moved() || other.moved(),
                                Stream.concat(one.heldBack().stream(), other.heldBack().stream())
                                        .toList()));
            }
        }
        return results;
    }

    /** Why a locked version is not the newest, if it is not. */
    private Optional<VersionChoice.Hold> hold(
            OpenProject open, Registry registry, String name, Version version, Supplier<Optional<LockGraph>> graph) {
        Optional<ReleaseListing> listing =
                registry.listTransitive(context, new LockedPackage(name, version.toString()));
        if (listing.isEmpty()) {
            return Optional.of(new VersionChoice.Hold(
                    null, Reason.LOOKUP, "no registry lists it, so a newer version was not looked for"));
        }
        Instant cutOff = survey.registries().cutOff(context, settings(open), List.of(open));
        Optional<VersionChoice.Hold> hold = Optional.empty();
        for (Version newer : listing.get().versions().stream()
                .filter(each -> each.isAfter(version)
                        && !each.isPrerelease()
                        && listing.get().renamed(each).isEmpty())
                .sorted(Comparator.reverseOrder())
                .toList()) {
            PackageRelease release = listing.get().release(newer);
            if (release.withdrawn() != null) {
                continue;
            }
            if (cutOff != null
                    && release.published() != null
                    && release.published().isAfter(cutOff)) {
                hold = hold.or(() ->
                        Optional.of(new VersionChoice.Hold(newer, Reason.MIN_AGE, "published within the minimum age")));
            } else if (release.unsuitable() != null) {
                hold = hold.or(() -> Optional.of(new VersionChoice.Hold(
                        newer, Reason.ENGINES, UntrustedText.line(Objects.requireNonNull(release.unsuitable()), 200))));
            } else {
                return Optional.of(new VersionChoice.Hold(
                        newer,
                        Reason.RESOLVER,
                        name + " stops at " + version + ": "
                                + parents(open, registry, name, version, newer, graph.get())));
            }
        }
        return hold;
    }

    /** The parents whose ranges rule the newer version out. */
    private String parents(
            OpenProject open,
            Registry registry,
            String name,
            Version version,
            Version newer,
            Optional<LockGraph> graph) {
        List<LockGraph.Edge> edges = graph.stream()
                .flatMap(known -> known.edges().stream())
                .filter(edge -> edge.to().name().equals(name)
                        && open.ecosystem().version(edge.to().version()).equals(Optional.of(version)))
                .toList();
        List<String> stopping = Parallel.map(context, ProjectRegistries.LOOKUPS, edges, (shared, edge) -> {
                    String parent = edge.from().name() + " " + edge.from().version();
                    Optional<VersionConstraint> constraint = ProjectRegistries.ifAnswered(() -> open.ecosystem()
                            .version(edge.from().version())
                            .flatMap(own -> registry.listTransitive(shared, edge.from())
                                    .flatMap(listing -> listing.constraintOn(own, name))));
                    return constraint.isPresent()
                            ? constraint
                                    .filter(range -> !range.allows().test(newer))
                                    .map(range -> parent + " needs " + range.range())
                            : Optional.of(parent + (edge.range() == null ? " brings it in" : " needs " + edge.range()));
                })
                .stream()
                .flatMap(Optional::stream)
                .distinct()
                .toList();
        return stopping.isEmpty()
                ? open.project().manager() + " keeps it there, although no parent's range rules out " + newer
                : UntrustedText.line(stopping.stream().limit(PARENTS).collect(Collectors.joining("; ")), 500)
                        + (stopping.size() > PARENTS ? "; and " + (stopping.size() - PARENTS) + " more" : "");
    }

    List<String> notes() {
        List<String> unlocked = workspace.allProjects().stream()
                .filter(open -> isRefresh() && open.project().lockfiles().isEmpty())
                .map(OpenProject::manifest)
                .toList();
        return unlocked.isEmpty()
                ? List.of()
                : List.of("No lockfile to refresh: " + UntrustedText.line(String.join(", ", unlocked), 1000));
    }
}
