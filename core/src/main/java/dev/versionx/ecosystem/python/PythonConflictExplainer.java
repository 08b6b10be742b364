package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Says why a resolver refused, in terms of what packages ask of each other. */
final class PythonConflictExplainer {
    private static final int MOST_DEMANDS = 3;
    private static final Pattern MISSING = Pattern.compile(
            "(?:there (?:is no version|are no versions) of|No matching distribution found for) ([A-Za-z0-9][\\w.-]*+)"
                    + "|([A-Za-z0-9][\\w.-]*+)(?: \\([^()]*\\) which doesn't match any versions| was not found in the package registry)");
    private static final Pattern MENTION = Pattern.compile(
            "(?<![\\w.-])([A-Za-z0-9][\\w.-]*+)(?=[\\[{<>=!~]| \\()|(?:depends on|requested|from) ([\\w.-]+)");
    private static final Pattern NOISE = Pattern.compile(
            "(?i)\\s*(Using |Collecting|Downloading|Obtaining|Looking in|Updating dep|Resolving dep|Creating|Skipping virt|hint:|warning:|INFO:|\\[notice]|ERROR: Ignored).*|\\s*");

    private final List<DeclaredRequirement> declared;
    private final Supplier<Optional<LockGraph>> graph;
    private final Map<String, Version> targets = new HashMap<>();

    /** {@code declared} is what the manifests said before the moves. */
    PythonConflictExplainer(
            List<DeclaredRequirement> declared, Supplier<Optional<LockGraph>> graph, List<Resolution.Move> moves) {
        this.declared = declared;
        this.graph = graph;
        moves.forEach(move -> targets.put(move.dependency().packageName(), move.to()));
    }

    static PythonConflictExplainer of(Context context, Project project, Resolution.Request request) {
        return new PythonConflictExplainer(
                project.members().stream()
                        .flatMap(member -> member.dependencies().stream())
                        .map(DeclaredRequirement::of)
                        .toList(),
                () -> project.graph(context),
                request.moves());
    }

    ResolutionConflict explain(ResolverFailure failure) {
        String words = ResolverFailure.flat(failure.output());
        List<ResolverStatement> all = withoutBystanders(ResolverStatement.in(failure.output()).stream()
                .map(this::atTarget)
                .toList());
        Optional<String> missing = missing(failure);
        if (all.isEmpty() && missing.isEmpty()) {
            return new ResolutionConflict(tellingLines(failure.output()), Set.of());
        }
        Set<String> involved = new TreeSet<>();
        all.forEach(demand -> involved.addAll(List.of(demand.name(), demand.needed())));
        missing.ifPresent(involved::add);
        MENTION.matcher(words)
                .results()
                .map(found -> Pep508Requirement.normalize(Objects.requireNonNullElse(found.group(1), found.group(2))))
                .filter(name -> declared.stream().anyMatch(one -> one.name().equals(name)))
                .forEach(involved::add);
        involved.remove(ResolverStatement.PYTHON);
        List<ResolverStatement> shown = telling(all, missing);
        Set<String> ofDemands = shown.stream().map(ResolverStatement::needed).collect(Collectors.toSet());
        boolean alone = ofDemands.size() == 1
                && all.stream()
                                .filter(demand -> ofDemands.contains(demand.needed()))
                                .count()
                        == 1
                && !ofDemands.contains(ResolverStatement.PYTHON);
        return new ResolutionConflict(
                UntrustedText.line(cause(shown, missing), 400),
                withDependents(involved),
                alone && missing.isEmpty() ? shown.get(0).constraint() : null);
    }

    /** The package of which the resolver found no release that would do. */
    static Optional<String> missing(ResolverFailure failure) {
        return MISSING.matcher(ResolverFailure.flat(failure.output()))
                .results()
                .map(found -> Pep508Requirement.normalize(Objects.requireNonNullElse(found.group(1), found.group(2))))
                .findFirst();
    }

    /** What is said of a range of versions is said of the one in it that a move asks for. */
    private ResolverStatement atTarget(ResolverStatement demand) {
        Version target = targets.get(demand.name());
        return target != null
                        && VersionSpecifier.parse(demand.versions(), VersionSpecifier.Syntax.POETRY)
                                .filter(range -> range.allows((PythonVersion) target))
                                .isPresent()
                ? new ResolverStatement(demand.name(), target.toString(), demand.needed(), demand.range())
                : demand;
    }

    /** pip lists everyone who needs the package that is fought over, also those whose ranges are in nobody's way. */
    private List<ResolverStatement> withoutBystanders(List<ResolverStatement> demands) {
        List<ResolverStatement> clashing = demands.stream()
                .filter(demand -> isUnmet(demand)
                        || demands.stream()
                                .anyMatch(other -> other.needed().equals(demand.needed())
                                        && !other.name().equals(demand.name())
                                        && !other.range().meets(demand.range())))
                .toList();
        return demands.stream()
                .filter(demand -> clashing.stream()
                                .noneMatch(other -> other.needed().equals(demand.needed()))
                        || clashing.stream().anyMatch(other -> other.name().equals(demand.name())))
                .toList();
    }

    boolean isMoved(String name) {
        return targets.containsKey(name);
    }

    /** A package needs a build that is not allowed. */
    ResolutionConflict explain(SourceBuildGuard.Needed needed) {
        Set<String> involved = new TreeSet<>(needed.packages());
        ResolverStatement.in(needed.getMessage().replace("\n> ", "\n")).forEach(demand -> involved.add(demand.name()));
        // A package that is new to the project came with one of the moves, and the manager need not say which.
        Set<String> suspects = withDependents(involved);
        return new ResolutionConflict(
                needed.reason(), Collections.disjoint(suspects, targets.keySet()) ? Set.of() : suspects);
    }

    /** The demands on the package that is fought over, and of each package's versions only the newest. */
    private List<ResolverStatement> telling(List<ResolverStatement> all, Optional<String> missing) {
        Map<String, List<ResolverStatement>> byNeeded = all.stream()
                .filter(demand -> !demand.name().equals(demand.needed()))
                .collect(Collectors.groupingBy(ResolverStatement::needed, LinkedHashMap::new, Collectors.toList()));
        List<ResolverStatement> contested = byNeeded.values().stream()
                .max(Comparator.comparing((List<ResolverStatement> demands) ->
                                missing.equals(Optional.of(demands.get(0).needed())))
                        .thenComparing(demands -> demands.stream().anyMatch(this::isUnmet))
                        .thenComparing(demands -> demands.stream()
                                .filter(ResolverStatement::isBounded)
                                .map(ResolverStatement::name)
                                .distinct()
                                .count()))
                .orElse(List.of());
        Map<String, ResolverStatement> newest = new LinkedHashMap<>();
        contested.stream()
                .filter(demand -> demand.isBounded() || contested.stream().noneMatch(ResolverStatement::isBounded))
                .forEach(demand -> newest.merge(
                        demand.name(),
                        demand,
                        BinaryOperator.maxBy(Comparator.comparing(PythonConflictExplainer::version))));
        List<ResolverStatement> unmet =
                newest.values().stream().filter(this::isUnmet).toList();
        return (unmet.isEmpty() ? newest.values() : unmet)
                .stream().limit(MOST_DEMANDS).toList();
    }

    private static PythonVersion version(ResolverStatement demand) {
        return VersionSpecifier.parse(demand.versions(), VersionSpecifier.Syntax.POETRY)
                .flatMap(VersionSpecifier::floor)
                .orElse(PythonVersion.of("0"));
    }

    /** Whether it shuts out the version that a move asks for, or all that the project allows. */
    private boolean isUnmet(ResolverStatement demand) {
        Version target = targets.get(demand.needed());
        return target != null
                ? !demand.range().allows((PythonVersion) target)
                : opposing(demand).isPresent();
    }

    private Optional<DeclaredRequirement> opposing(ResolverStatement demand) {
        return declared.stream()
                .filter(one -> one.name().equals(demand.needed()) && !targets.containsKey(one.name()))
                .filter(one -> !demand.range().meets(one.specifier()))
                .findFirst();
    }

    private String cause(List<ResolverStatement> shown, Optional<String> missing) {
        if (shown.isEmpty()) {
            return "no release of " + missing.orElse("a package")
                    + " that can be installed here meets what is asked of it";
        }
        String demands = shown.stream().map(ResolverStatement::sentence).collect(Collectors.joining(", and "));
        return missing.equals(Optional.of(shown.get(0).needed()))
                ? demands + ", which no release meets"
                : demands
                        + opposing(shown.get(0))
                                .map(one -> ", and " + one.site().manifest() + " asks for " + one.text())
                                .orElse("");
    }

    /** With the direct dependencies that bring them in. */
    private Set<String> withDependents(Set<String> names) {
        Set<String> direct = declared.stream().map(DeclaredRequirement::name).collect(Collectors.toSet());
        List<LockGraph.Edge> edges = graph.get().map(LockGraph::edges).orElse(List.of());
        Set<String> found = new TreeSet<>(names);
        // Where a move is named, the other users of a shared package are bystanders.
        boolean grown = Collections.disjoint(names, targets.keySet());
        while (grown) {
            grown = found.addAll(edges.stream()
                    .filter(edge -> found.contains(edge.to().name()))
                    .map(edge -> edge.from().name())
                    .toList());
        }
        found.removeIf(name -> !names.contains(name) && !direct.contains(name));
        return found;
    }

    private static String tellingLines(String output) {
        List<String> lines =
                output.lines().filter(NOISE.asMatchPredicate().negate()).toList();
        // A traceback ends with its cause, and any other message starts with it.
        boolean traceback = output.contains("Traceback (most recent call last)");
        return UntrustedText.line(
                ResolverFailure.flat(String.join(
                        " ",
                        traceback
                                ? lines.subList(Math.max(0, lines.size() - 2), lines.size())
                                : lines.stream().limit(4).toList())),
                400);
    }
}
