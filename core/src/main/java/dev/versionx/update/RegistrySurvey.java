package dev.versionx.update;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.version.Version;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks the registries about every requirement that a request selects. */
final class RegistrySurvey {
    private static final int NEAREST = 3;

    private final Context context;
    private final UpdateRequest request;
    private final UpdateSelection selection;
    private final ProjectRegistries registries;

    /** What came of one selected requirement's look-up. */
    private record Answer(
            UpdateSelection.Entry entry,
            UpdateFinding finding,
            @Nullable VersionChooser chooser,
            @Nullable VersionxException failure) {}

    RegistrySurvey(Context context, Workspace workspace, UpdateRequest request) {
        this.context = context;
        this.request = request;
        this.selection = new UpdateSelection(workspace, request);
        this.registries = new ProjectRegistries(context, workspace, request);
    }

    UpdateSelection selection() {
        return selection;
    }

    ProjectRegistries registries() {
        return registries;
    }

    /** Where an update would aim, from what the registries say and with no package manager run. */
    List<UpdateFinding> run(Trust trust) {
        selection.transitiveNames().stream()
                .findFirst()
                .map(VersionSelector::nameIn)
                .ifPresent(name -> {
                    throw new VersionxException(
                            ErrorCode.NOT_FOUND,
                            "No manifest here has a registry dependency named " + UntrustedText.quote(name)
                                    + ": only a lockfile has it",
                            "See what brings it in with: versionx why " + UntrustedText.word(name));
                });
        return solver(trust).solve(new VersionBounds()).findings();
    }

    /** Looks up what is selected. The other requirements are looked up later, and only where they bear on a move. */
    ConstraintSolver solver(Trust trust) {
        List<UpdateSelection.Entry> asked = selection.entries().stream()
                .filter(UpdateSelection.Entry::requested)
                .toList();
        Map<String, OpenProject> projects = new LinkedHashMap<>();
        asked.forEach(entry -> entry.slot().projects().forEach(open -> projects.putIfAbsent(open.key(), open)));
        trust.require(List.copyOf(projects.values()), SensitiveSetting.Use.LOOKUP);
        AtomicInteger done = new AtomicInteger();
        List<Answer> answers = Parallel.map(context, ProjectRegistries.LOOKUPS, asked, (shared, entry) -> {
            Answer answer = answer(shared, entry);
            shared.progress()
                    .report("Looked up " + done.incrementAndGet() + " of " + Wording.count(asked.size(), "dependency"));
            return answer;
        });
        requireAnswers(answers);
        boolean older = goesDown(answers);
        Map<String, String> waiting = waitingGroups(answers);
        Stream<UpdateCandidate> selected = answers.stream().map(answer -> candidate(answer, waiting));
        Stream<UpdateCandidate> others = selection.entries().stream()
                .filter(entry -> !entry.requested()
                        && entry.slot().projects().stream().allMatch(open -> projects.containsKey(open.key())))
                .map(entry -> new UpdateCandidate(
                        entry.slot(),
                        null,
                        entry.role() == UpdateSelection.Role.COMPANION,
                        older,
                        () -> lookUpLater(entry)));
        return new ConstraintSolver(context, Stream.concat(selected, others).toList());
    }

    private UpdateCandidate candidate(Answer answer, Map<String, String> waiting) {
        UpdateSelection.Entry entry = answer.entry();
        boolean waits = waiting.containsKey(entry.group());
        return new UpdateCandidate(
                entry.slot(),
                waits
                        ? answer.finding()
                                .heldFor(
                                        Reason.GROUP,
                                        "its group " + entry.group() + " waits for " + waiting.get(entry.group()))
                        : answer.finding(),
                answer.chooser() != null && !waits,
                answer.finding()
                        .taken()
                        .filter(taken -> taken.from().isAfter(taken.to()))
                        .isPresent(),
                () -> answer.failure() != null
                        ? Optional.empty()
                        : Optional.ofNullable(answer.chooser())
                                .map(chooser -> chooser.withTarget(selection.companionTarget(entry)))
                                .or(() -> lookUpLater(entry)));
    }

    private Optional<VersionChooser> lookUpLater(UpdateSelection.Entry entry) {
        return entry.role() == UpdateSelection.Role.IGNORED
                ? Optional.empty()
                : ProjectRegistries.ifAnswered(() -> entry.slot()
                        .current()
                        .map(current -> chooser(context, entry, current).withTarget(selection.companionTarget(entry))));
    }

    /** Companions follow the selected packages down where all of those go down. */
    private static boolean goesDown(List<Answer> answers) {
        List<VersionChoice.Taken> moves = answers.stream()
                .flatMap(answer -> answer.finding().taken().stream())
                .filter(taken -> taken.bump() != null)
                .toList();
        return !moves.isEmpty() && moves.stream().allMatch(taken -> taken.from().isAfter(taken.to()));
    }

    private void requireAnswers(List<Answer> answers) {
        List<Answer> failed =
                answers.stream().filter(answer -> answer.failure() != null).toList();
        if (failed.stream()
                .allMatch(answer -> selection.keepsGoing(answer.entry().settings()))) {
            return;
        }
        Map<String, VersionxException> failures = new LinkedHashMap<>();
        failed.forEach(
                answer -> failures.putIfAbsent(answer.entry().slot().name(), Objects.requireNonNull(answer.failure())));
        throw LookupFailures.error(
                failures,
                answers.stream()
                        .filter(answer -> answer.chooser() != null)
                        .map(Answer::finding)
                        .toList());
    }

    private Answer answer(Context shared, UpdateSelection.Entry entry) {
        SharedRequirement requirement = entry.slot();
        Optional<Version> current = requirement.current();
        if (entry.role() != UpdateSelection.Role.SELECTED) {
            String why =
                    entry.role() == UpdateSelection.Role.IGNORED ? "ignored in versionx.toml" : "left out by --exclude";
            return new Answer(
                    entry, UpdateFinding.of(requirement, VersionChoice.notLookedFor(Reason.IGNORED, why)), null, null);
        } else if (current.isEmpty()) {
            return new Answer(entry, UpdateFinding.of(requirement, VersionChoice.NOTHING), null, null);
        }
        try {
            VersionChooser chooser = chooser(shared, entry, current.get());
            List<String> behind = behind(requirement, chooser, current.get());
            boolean older = request.downgrade()
                    && chooser.rules().rulesOut(current.get())
                    && (chooser.rules().wish() == null || !behind.isEmpty());
            UpdateFinding finding = UpdateFinding.of(requirement, chooser.choose(older), entry.group(), chooser);
            return new Answer(entry, older ? finding : finding.withNotes(behind), chooser, null);
        } catch (VersionxException e) {
            if (!ProjectRegistries.isLookupFailure(e)) {
                throw e;
            }
            return new Answer(
                    entry,
                    UpdateFinding.of(
                            requirement,
                            VersionChoice.notLookedFor(Reason.LOOKUP, UntrustedText.line(e.getMessage(), 400))),
                    null,
                    e);
        }
    }

    private VersionChooser chooser(Context shared, UpdateSelection.Entry entry, Version current) {
        SharedRequirement requirement = entry.slot();
        List<VersionChooser.Offer> offers = requirement.uses().stream()
                .map(use -> new VersionChooser.Offer(
                        use.dependency().packageName(),
                        registries.of(shared, use.open()).list(shared, use.dependency())))
                .toList();
        Instant cutOff = registries.cutOff(shared, entry.settings(), requirement.projects());
        return new VersionChooser(requirement.first().requirement(), current, offers, selection.rules(entry, cutOff));
    }

    /** A note where the version that was named lies behind. One that does not exist is an error. */
    private static List<String> behind(SharedRequirement requirement, VersionChooser chooser, Version current) {
        VersionSelector selector = chooser.rules().wish();
        if (selector == null || selector.admits(current)) {
            return List.of();
        }
        Version best = chooser.listed().stream()
                .filter(selector::admits)
                .max(Comparator.naturalOrder())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.NOT_FOUND,
                        "The registry offers no version " + selector.version() + " of " + requirement.name(),
                        nearest(requirement, selector, chooser.listed())));
        return best.isAfter(current)
                ? List.of()
                : List.of(requirement.name() + " is at " + current + " in "
                        + requirement.site().manifest() + ", and an update never goes down to " + best
                        + " without --downgrade.");
    }

    static String nearest(SharedRequirement requirement, VersionSelector selector, List<Version> listed) {
        List<Version> stable =
                listed.stream().filter(version -> !version.isPrerelease()).toList();
        List<Version> versions = stable.isEmpty() ? listed : stable;
        int place = requirement
                .ecosystem()
                .bound(selector.version())
                .map(asked -> (int) versions.stream().filter(asked::isAfter).count())
                .orElse(versions.size());
        return versions.isEmpty()
                ? "It lists no version of it at all."
                : versions.subList(Math.max(0, place - NEAREST), Math.min(versions.size(), place + NEAREST)).stream()
                                .map(version -> UntrustedText.line(version.toString(), 80))
                                .collect(Collectors.joining(", ", "The nearest are ", "."))
                        + (place == versions.size() ? " No update goes beyond the latest." : "");
    }

    /** A group waits while one of its packages has an update that is too young, and no older one to take. */
    private static Map<String, String> waitingGroups(List<Answer> answers) {
        Map<String, String> waitingFor = new HashMap<>();
        for (Answer answer : answers) {
            UpdateFinding finding = answer.finding();
            if (finding.group() != null
                    && finding.taken().map(VersionChoice.Taken::bump).isEmpty()
                    && finding.choice().holds().stream().anyMatch(hold -> hold.reason() == Reason.MIN_AGE)) {
                waitingFor.putIfAbsent(finding.group(), finding.slot().name());
            }
        }
        return waitingFor;
    }

    static List<String> notes(List<UpdateFinding> findings) {
        Map<String, Set<String>> names = new TreeMap<>();
        for (UpdateFinding finding : findings) {
            finding.caveats()
                    .forEach(caveat -> names.computeIfAbsent(caveat, unused -> new LinkedHashSet<>())
                            .add(finding.slot().site().name()));
            if (finding.isAgeUnchecked()) {
                names.computeIfAbsent("No publish date, so age unchecked", unused -> new LinkedHashSet<>())
                        .addAll(finding.slot().packages());
            }
        }
        return Stream.concat(
                        findings.stream()
                                .flatMap(finding -> finding.notes().stream())
                                .distinct(),
                        names.entrySet().stream()
                                .map(note -> note.getKey() + ": "
                                        + UntrustedText.line(String.join(", ", note.getValue()), 1000)))
                .toList();
    }
}
