package dev.versionx.tools.plan;

import dev.versionx.Core;
import dev.versionx.Plans;
import dev.versionx.engine.Engine;
import dev.versionx.error.Problem;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Bump;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.policy.Verdict;
import dev.versionx.step.ChangeLine;
import dev.versionx.text.Patch;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.Status;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a person needs to decide on a plan, for the comment and the page. Its text is free of control
 * characters, but not escaped for any markup.
 *
 * @param policy absent where the plan does not fit the workspace, and then {@code obstacle} says why. The page has
 *     neither from here, but from the plan's status, which it follows.
 */
public record PlanReview(
        String planId,
        String summary,
        Instant expiresAt,
        @Nullable String workspace,
        String totals,
        List<Row> majors,
        List<Row> glance,
        List<Section> sections,
        List<Share> shares,
        List<Released> cascade,
        List<String> notes,
        @Nullable Verdict policy,
        @Nullable Problem obstacle) {

    /** The changes to one file, or those of one type. {@code member} is the file's directory, and absent for a type.
     * {@code share} names the repository, in a plan across members. */
    public record Section(
            String title,
            @Nullable String share,
            @Nullable String member,
            boolean lockfile,
            @Nullable String action,
            List<Row> rows,
            @Nullable String diff) {}

    /** One member's part of a plan across members, in the order of their runs. */
    public record Share(
            String name, String summary, @Nullable String push) {}

    /** {@code mark} is {@link ChangeLine#mark}. */
    public record Row(
            String mark,
            String name,
            @Nullable String from,
            @Nullable String to,
            @Nullable Bump bump,
            @Nullable String detail,
            @Nullable String link) {}

    /** A package that gets a new version, and the others of the release that it depends on. */
    public record Released(
            String name,
            @Nullable String from,
            @Nullable String to,
            @Nullable Bump bump,
            List<String> uses) {}

    /** Reads the workspace that the plan was made for, or else the context's own. It changes nothing. */
    public static PlanReview of(Context context, Plan plan) {
        return of(context, plan, true);
    }

    /** Without {@code previewed}, the diffs are only those that the plan holds, and quote no other line of the workspace, members share their sections, and what {@link PlanHighlights} says in full is left out. */
    static PlanReview of(Context context, Plan plan, boolean previewed) {
        List<ChangeLine> changes = Engine.STEPS.lines(plan, true);
        String workspace = null;
        Map<String, Patch> diffs = Map.of();
        List<Status.Node> packages = List.of();
        Verdict verdict = null;
        Problem obstacle = null;
        try {
            Core core = Core.open(context.withCwd(home(context, plan)), plan);
            workspace = core.root().toString();
            diffs = previewed ? core.preview(plan) : Map.of();
            verdict = previewed ? null : core.policy().check(plan);
            packages = changes.stream().anyMatch(PlanReview::isVersion)
                    ? core.status().packages()
                    : List.of();
        } catch (VersionxException e) {
            context.cancellation().check();
            obstacle = new Problem(e.code().id(), UntrustedText.clean(e.getMessage()), e.hint());
        }
        PlanResult result = PlanResult.of(plan, null);
        return new PlanReview(
                plan.id().hex(),
                result.summary(),
                plan.expiresAt(),
                workspace,
                result.totals().sentence(),
                PlanHighlights.of(changes).majors().stream()
                        .map(major -> new Row(
                                "~", major.name(), major.from(), major.to(), Bump.MAJOR, major.places(), major.link()))
                        .toList(),
                new PlanSummary(plan)
                        .moves().stream().map(move -> row(move, move.file())).toList(),
                previewed
                        ? byMember(plan, diffs)
                        : sections(afterHighlights(changes), diffs, null, ChangeLine::heading),
                plan.steps(FleetStep.InMember.class).stream()
                        .map(PlanReview::share)
                        .toList(),
                cascade(changes, packages),
                result.allNotes(),
                verdict,
                obstacle);
    }

    private static List<ChangeLine> afterHighlights(List<ChangeLine> changes) {
        return PlanHighlights.of(changes).remaining(changes).stream()
                .sorted(Comparator.comparing(ChangeLine::keepsVersion))
                .toList();
    }

    /** The directory in which the plan is judged, and would be applied. */
    public static Path home(Context context, Plan plan) {
        return Plans.open(context).workspaceOf(plan).orElse(context.cwd());
    }

    private static Share share(FleetStep.InMember step) {
        Plan own = step.share();
        return new Share(
                UntrustedText.line(step.member(), 200),
                UntrustedText.line(own.summary(), 300),
                own.steps(ReleaseTask.Push.class).stream()
                        .findFirst()
                        .map(push -> UntrustedText.line(push.remote() + " " + push.branch(), 300))
                        .orElse(null));
    }

    /** Each member's sections with its own paths, and then what belongs to no member. */
    private static List<Section> byMember(Plan plan, Map<String, Patch> diffs) {
        List<Section> sections = new ArrayList<>();
        Map<String, Patch> unclaimed = new LinkedHashMap<>(diffs);
        for (FleetStep.InMember step : plan.steps(FleetStep.InMember.class)) {
            Plan own = step.share();
            Map<String, Patch> its = new LinkedHashMap<>();
            own.paths()
                    .forEach(path -> Optional.ofNullable(unclaimed.remove(step.place(path)))
                            .ifPresent(diff -> its.put(path, diff)));
            sections.addAll(sections(
                    Engine.STEPS.lines(own, true),
                    its,
                    UntrustedText.line(step.member(), 200),
                    PlanReview::besideItsDiff));
        }
        List<ChangeLine> rest = Stream.concat(
                        plan.steps().stream()
                                .filter(step -> !(step instanceof FleetStep.InMember))
                                .flatMap(step -> Engine.STEPS.lines(step, true)),
                        plan.heldBack().stream().map(ChangeLine::of))
                .toList();
        sections.addAll(sections(rest, unclaimed, null, PlanReview::besideItsDiff));
        return sections;
    }

    private static List<Section> sections(
            List<ChangeLine> changes,
            Map<String, Patch> diffs,
            @Nullable String share,
            Function<ChangeLine, String> heading) {
        Map<String, List<ChangeLine>> byTitle =
                changes.stream().collect(Collectors.groupingBy(heading, LinkedHashMap::new, Collectors.toList()));
        // A file that only a step under another heading edits, as a new version does, still has its diff shown.
        diffs.keySet().forEach(path -> byTitle.putIfAbsent(UntrustedText.line(path, 300), List.of()));
        return byTitle.entrySet().stream()
                .map(entry -> section(entry.getKey(), share, entry.getValue(), diffs.get(entry.getKey())))
                .toList();
    }

    /** A section with a file's diff has all of that file's rows. */
    private static String besideItsDiff(ChangeLine change) {
        return change.keepsVersion() ? change.file() : change.heading();
    }

    private static Section section(
            String title, @Nullable String share, List<ChangeLine> changes, @Nullable Patch previewed) {
        boolean file = changes.stream().allMatch(change -> change.file().equals(title));
        String diff = previewed != null
                ? previewed.toString()
                : details(changes, ChangeLine.Type.HUNK).collect(Collectors.joining("\n"));
        return new Section(
                title,
                share,
                !file ? null : title.contains("/") ? title.substring(0, title.lastIndexOf('/')) : ".",
                changes.stream().anyMatch(change -> change.type() == ChangeLine.Type.LOCKED),
                details(changes, ChangeLine.Type.FILE).findFirst().orElse(null),
                changes.stream()
                        .filter(change ->
                                change.type() != ChangeLine.Type.FILE && change.type() != ChangeLine.Type.HUNK)
                        .sorted(Comparator.comparing(change -> change.bump() != Bump.MAJOR))
                        .map(change -> row(change, title))
                        .toList(),
                diff.isEmpty() ? null : UntrustedText.clean(diff));
    }

    private static Stream<String> details(List<ChangeLine> changes, ChangeLine.Type type) {
        return changes.stream().filter(change -> change.type() == type).map(change -> String.valueOf(change.detail()));
    }

    private static Row row(ChangeLine change, String title) {

        boolean bare = change.from() == null && change.to() == null;
        String name = Stream.of(change.name(), bare && !title.endsWith(change.file()) ? change.file() : null)
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" · "));
        return new Row(change.mark(), name, change.from(), change.to(), change.bump(), change.detail(), change.link());
    }

    private static boolean isVersion(ChangeLine change) {
        return change.type() == ChangeLine.Type.VERSION;
    }

    private static List<Released> cascade(List<ChangeLine> changes, List<Status.Node> packages) {
        List<ChangeLine> versions =
                changes.stream().filter(PlanReview::isVersion).toList();
        Set<String> names =
                versions.stream().map(change -> String.valueOf(change.name())).collect(Collectors.toSet());
        Map<String, List<String>> uses = new HashMap<>();
        packages.forEach(node -> uses.computeIfAbsent(node.manifest(), unused -> new ArrayList<>())
                .addAll(node.dependsOn()));
        // Between repositories, only the ranges that rise show the edges.
        changes.stream()
                .filter(change -> change.type() == ChangeLine.Type.DEPENDENCY)
                .forEach(range -> uses.computeIfAbsent(range.file(), unused -> new ArrayList<>())
                        .add(String.valueOf(range.name())));
        return versions.stream()
                .map(version -> new Released(
                        String.valueOf(version.name()),
                        version.from(),
                        version.to(),
                        version.bump(),
                        uses.getOrDefault(version.file(), List.of()).stream()
                                .filter(names::contains)
                                .distinct()
                                .toList()))
                .toList();
    }
}
