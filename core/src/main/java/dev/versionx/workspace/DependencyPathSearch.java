package dev.versionx.workspace;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wildcard;
import dev.versionx.text.Wording;
import dev.versionx.version.Version;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks for one package in every project: in its lock graph, and where that does not have it, in its manifests. */
public final class DependencyPathSearch {
    private static final int MOST_LINKS = 30;
    private static final int MOST_UNCHECKED_IN_AN_ERROR = 10;

    /** The sections of all ecosystems that production does not install. A lock graph knows this better. */
    private static final Pattern DEVELOPMENT = Pattern.compile(
            "(.*[. ])?(devDependencies|dev[-_]dependencies|dependency-groups\\..*|group\\.(?!main\\.).*)");

    private final Context context;
    private final Workspace workspace;
    private final Function<OpenProject, Optional<LockGraph>> graphs;
    private final String query;
    private final String pattern;
    private final @Nullable String version;
    private final List<Why.Usage> usages = new ArrayList<>();
    private final List<Why.Unchecked> unchecked = new ArrayList<>();
    private final Set<String> known = new HashSet<>();
    private final Set<String> otherVersions = new HashSet<>();

    /**
     * @param query a name, in which {@code *} is any text, and which may end in {@code @} and the start of a version
     * @param graphs reads a project's lock graph, and may fail
     */
    public DependencyPathSearch(
            Context context, Workspace workspace, String query, Function<OpenProject, Optional<LockGraph>> graphs) {
        this.graphs = graphs;
        this.context = context;
        this.workspace = workspace;
        this.query = query.strip();
        int at = this.query.lastIndexOf('@');
        this.pattern = at > 0 ? this.query.substring(0, at) : this.query;
        this.version = at > 0 ? this.query.substring(at + 1) : null;
        if (pattern.isEmpty() || "".equals(version)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "Give a package's name, or NAME@VERSION",
                    "For example: versionx why ms");
        }
    }

    public Why run() {
        workspace
                .problems()
                .forEach(problem -> unchecked.add(new Why.Unchecked(
                        UntrustedText.line(String.valueOf(problem.getMessage()).split(":", 2)[0], 300),
                        UntrustedText.line(problem.getMessage(), 400))));
        workspace.projects().forEach(open -> search(open, graphOf(open)));
        return new Why(
                workspace.root().toString(), UntrustedText.line(query, 300), usages, unchecked, workspace.unread());
    }

    private Optional<LockGraph> graphOf(OpenProject open) {
        String reason;
        try {
            Optional<LockGraph> graph = graphs.apply(open);
            if (graph.isPresent()
                    || members(open)
                            .allMatch(member -> member.dependencies().isEmpty()
                                    && member.leftAlone().isEmpty())) {
                return graph;
            }
            reason = open.project().lockfiles().isEmpty()
                    ? "it has no lockfile, so only its direct dependencies are known"
                    : String.join(", ", open.project().lockfiles()) + " does not say who depends on whom";
        } catch (VersionxException e) {
            context.cancellation().check();
            reason = "its graph cannot be read: " + e.getMessage();
        }
        unchecked.add(new Why.Unchecked(open.manifest(), UntrustedText.line(reason, 400)));
        return Optional.empty();
    }

    private void search(OpenProject open, Optional<LockGraph> graph) {
        Ecosystem ecosystem = open.ecosystem();
        Set<String> aliased = dependencies(open)
                .filter(dependency -> isNamed(ecosystem, dependency.site().name()))
                .map(dependency -> ecosystem.canonicalName(dependency.packageName()))
                .collect(Collectors.toSet());
        List<LockedPackage> targets = graph.map(DependencyPathSearch::nodes)
                .orElseGet(() -> locked(open))
                .distinct()
                .filter(locked -> (isNamed(ecosystem, locked.name()) || aliased.contains(locked.name()))
                        && hasVersion(locked.version()))
                .toList();
        Map<LockedPackage, DependencyPaths.Found> found = new LinkedHashMap<>();
        if (graph.isPresent() && !targets.isEmpty()) {
            DependencyPaths paths = new DependencyPaths(graph.get());
            targets.forEach(target -> found.put(target, paths.to(target)));
        }
        List<Why.Usage> own = new ArrayList<>();
        found.forEach((target, result) -> own.add(usage(
                open,
                target.name(),
                target.version(),
                result.chains().stream().map(DependencyPathSearch::path).toList(),
                result.truncated())));
        Set<List<String>> inGraph = graph.stream()
                .flatMap(edges -> edges.direct().stream())
                .map(direct -> List.of(direct.member(), direct.to().name()))
                .collect(Collectors.toSet());
        declared(open, aliased, inGraph).forEach(usage -> merge(open, own, usage));
        targets.forEach(target -> merge(open, own, usage(open, target.name(), target.version(), List.of(), false)));
        own.sort(Comparator.comparing(Why.Usage::name)
                .thenComparing(
                        usage -> Optional.ofNullable(usage.version())
                                .flatMap(ecosystem::version)
                                .orElse(null),
                        Comparator.<Version>nullsLast(Comparator.reverseOrder())));
        usages.addAll(own);
    }

    /** What the manifests say and the graph does not: every dependency with no lockfile, and git and local ones. */
    private List<Why.Usage> declared(OpenProject open, Set<String> aliased, Set<List<String>> inGraph) {
        Ecosystem ecosystem = open.ecosystem();
        List<Why.Usage> declared = new ArrayList<>();
        Map<String, List<WorkspacePackage>> local =
                members(open).collect(Collectors.groupingBy(WorkspacePackage::directory));
        members(open).forEach(member -> {
            for (Dependency dependency : member.dependencies()) {
                String name = ecosystem.canonicalName(dependency.packageName());
                String locked =
                        dependency.locked() == null ? null : dependency.locked().toString();
                if ((isNamed(ecosystem, name) || aliased.contains(name))
                        && !inGraph.contains(List.of(member.manifest(), name))
                        && hasVersion(
                                dependency.current().map(Version::toString).orElse(null))) {
                    declared.add(direct(
                            open,
                            member,
                            link(name, locked, dependency.requirement().text()),
                            DEVELOPMENT.matcher(dependency.site().section()).matches()));
                }
            }
            member.leftAlone().stream()
                    .filter(name -> isNamed(ecosystem, name)
                            && version == null
                            && !inGraph.contains(List.of(member.manifest(), ecosystem.canonicalName(name))))
                    .forEach(name -> declared.add(direct(open, member, link(name, null, null), false)));
            member.localPaths().stream()
                    .flatMap(directory -> local.getOrDefault(directory, List.of()).stream())
                    .filter(used -> isNamed(ecosystem, used.name()) && hasVersion(used.version()))
                    .forEach(
                            used -> declared.add(direct(open, member, link(used.name(), used.version(), null), false)));
        });
        return declared;
    }

    private static Why.Usage direct(OpenProject open, WorkspacePackage member, Why.Link link, boolean development) {
        return usage(
                open,
                link.name(),
                link.version(),
                List.of(new Why.Path(member.manifest(), development, List.of(link))),
                false);
    }

    private static void merge(OpenProject open, List<Why.Usage> all, Why.Usage more) {
        for (int at = 0; at < all.size(); at++) {
            Why.Usage usage = all.get(at);
            if (usage.name().equals(more.name()) && Objects.equals(usage.version(), more.version())) {
                all.set(
                        at,
                        usage(
                                open,
                                usage.name(),
                                usage.version(),
                                Stream.concat(usage.paths().stream(), more.paths().stream())
                                        .distinct()
                                        .toList(),
                                usage.truncated()));
                return;
            }
        }
        all.add(more);
    }

    private static Why.Usage usage(
            OpenProject open, String name, @Nullable String version, List<Why.Path> paths, boolean truncated) {
        return new Why.Usage(
                UntrustedText.line(name, 214),
                bounded(version),
                open.ecosystem().id(),
                open.manifest(),
                !paths.isEmpty() && paths.stream().allMatch(Why.Path::development),
                paths,
                truncated);
    }

    private static Why.Path path(DependencyPaths.Chain chain) {
        LockGraph.Direct start = chain.start();
        List<Why.Link> links =
                new ArrayList<>(List.of(link(start.to().name(), start.to().version(), start.range())));
        chain.edges().forEach(edge -> links.add(link(edge.to().name(), edge.to().version(), edge.range())));
        int skipped = links.size() - MOST_LINKS;
        if (skipped > 0) {
            links.subList(MOST_LINKS / 2, MOST_LINKS / 2 + skipped).clear();
            Why.Link next = links.get(MOST_LINKS / 2);
            links.set(MOST_LINKS / 2, new Why.Link(next.name(), next.version(), next.range(), skipped));
        }
        return new Why.Path(start.member(), start.development(), links);
    }

    private static Why.Link link(String name, @Nullable String version, @Nullable String range) {
        return new Why.Link(
                UntrustedText.line(name, 214),
                bounded(version),
                range == null || range.isBlank() ? null : bounded(range),
                null);
    }

    private static @Nullable String bounded(@Nullable String text) {
        return text == null ? null : UntrustedText.line(UntrustedText.withoutCredentials(text), 100);
    }

    private static Stream<LockedPackage> nodes(LockGraph graph) {
        return Stream.concat(
                graph.direct().stream().map(LockGraph.Direct::to),
                graph.edges().stream().flatMap(edge -> Stream.of(edge.from(), edge.to())));
    }

    private static Stream<LockedPackage> locked(OpenProject open) {
        return open.project().lockfiles().stream()
                .flatMap(path ->
                        open
                                .files()
                                .attempt(() ->
                                        open.ecosystem().locked(open.files().require(path)))
                                .orElse(Set.of())
                                .stream());
    }

    private Stream<WorkspacePackage> members(OpenProject open) {
        return open.project().members().stream().filter(member -> workspace.counts(member.manifest()));
    }

    private Stream<Dependency> dependencies(OpenProject open) {
        return members(open).flatMap(member -> member.dependencies().stream());
    }

    /** It also remembers the name, to suggest it. */
    private boolean isNamed(Ecosystem ecosystem, String name) {
        known.add(name);
        return Wildcard.matches(ecosystem.canonicalName(pattern), ecosystem.canonicalName(name));
    }

    private boolean hasVersion(@Nullable String actual) {
        if (version == null || actual == null) {
            return version == null;
        }
        otherVersions.add(actual);
        return (actual.replaceFirst("^v", "") + ".").startsWith(version.replaceFirst("^v", "") + ".");
    }

    /** The error for a search that found nothing. It says where the package could still be. */
    public VersionxException notFound() {
        List<String> gaps = Stream.concat(
                        unchecked.stream().map(gap -> "Not fully searched: " + gap.project() + ": " + gap.reason()),
                        workspace.unread().stream().map(Unread::sentence))
                .toList();
        String hint = otherVersions.isEmpty()
                ? Wording.didYouMean(pattern, known)
                        .or(() -> known.stream()
                                .filter(name -> name.endsWith(":" + pattern) || name.endsWith("/" + pattern))
                                .sorted()
                                .findFirst()
                                .map(name -> "Did you mean " + name + "?"))
                        .orElse("Check the name. A * in it matches any text.")
                : "The versions here are: " + otherVersions.stream().sorted().collect(Collectors.joining(", ")) + ".";
        return new VersionxException(
                ErrorCode.NOT_FOUND,
                (gaps.isEmpty() ? "Nothing here depends on " : "Nothing that could be read depends on ")
                        + UntrustedText.quote(query)
                        + gaps.stream()
                                .limit(MOST_UNCHECKED_IN_AN_ERROR)
                                .map("\n"::concat)
                                .collect(Collectors.joining())
                        + (gaps.size() > MOST_UNCHECKED_IN_AN_ERROR
                                ? "\nAnd " + (gaps.size() - MOST_UNCHECKED_IN_AN_ERROR) + " more."
                                : ""),
                UntrustedText.line(hint, 400));
    }
}
