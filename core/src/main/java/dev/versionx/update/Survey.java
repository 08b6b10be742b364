package dev.versionx.update;

import dev.versionx.config.Config;
import dev.versionx.config.Limit;
import dev.versionx.config.Target;
import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Listing;
import dev.versionx.ecosystem.Memo;
import dev.versionx.ecosystem.Registry;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Version;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.plan.HeldBack;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks the registries about every requirement that a request selects. */
final class Survey {
    /** Look-ups wait on the network, so far more of them run at once than there are processors. */
    private static final int LOOKUPS = 48;

    private final Context context;
    private final Workspace workspace;
    private final UpdateRequest request;
    private final Instant now;

    private final Memo<String, Registry> registries = new Memo<>();
    private final Map<String, Config.Update> settings = new HashMap<>();

    private record Question(
            Slot slot, Config.Update settings, @Nullable String group) {}

    Survey(Context context, Workspace workspace, UpdateRequest request) {
        this.context = context;
        this.workspace = workspace;
        this.request = request;
        this.now = context.clock().instant();
    }

    List<Finding> run(Trust trust) {
        settingsFor(".");
        List<Question> questions =
                select(Slot.of(workspace).stream().map(this::question).toList());
        trust.require(
                questions.stream()
                        .flatMap(question -> question.slot().uses().stream())
                        .map(Slot.Use::open)
                        .distinct()
                        .toList(),
                Sensitive.Use.LOOKUP);
        AtomicInteger done = new AtomicInteger();
        return keepGroupsTogether(Parallel.map(context, LOOKUPS, questions, (shared, question) -> {
            Finding finding = answer(shared, question);
            shared.progress()
                    .report("Looked up " + done.incrementAndGet() + " of "
                            + Words.count(questions.size(), "dependency"));
            return finding;
        }));
    }

    /** The latest publish date for what enters this project's lockfile. */
    @Nullable
    Instant cutOff(OpenProject open) {
        return cutOff(settingsFor(open.project().directory()), List.of(registry(context, open)));
    }

    private @Nullable Instant cutOff(Config.Update update, List<Registry> asked) {
        Duration minAge = request.minAge() != null ? request.minAge() : update.minimumAge();
        return Stream.concat(
                        minAge.isZero() ? Stream.empty() : Stream.of(now.minus(minAge)),
                        asked.stream().flatMap(registry -> registry.cutOff().stream()))
                .min(Comparator.naturalOrder())
                .orElse(null);
    }

    private Config.Update settingsFor(String directory) {
        return settings.computeIfAbsent(
                directory, unused -> workspace.config(directory).updates());
    }

    private Registry registry(Context shared, OpenProject open) {
        return registries.get(open.manifest(), () -> workspace.registry(shared, open));
    }

    private Question question(Slot slot) {
        Config.Update update = settingsFor(Snapshot.parent(slot.site().manifest()));
        String group = update.groups().entrySet().stream()
                .filter(entry -> entry.getValue().stream().anyMatch(slot::matches))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null);
        return new Question(slot, update, group);
    }

    /** A name selects its packages and the rest of their groups. A group's name selects the group. */
    private List<Question> select(List<Question> all) {
        Set<String> groups = new HashSet<>();
        for (String name : request.names()) {
            List<Question> named = all.stream()
                    .filter(question -> question.slot().matches(name) || name.equals(question.group()))
                    .toList();
            if (named.isEmpty()) {
                List<String> known = all.stream()
                        .flatMap(question -> question.slot().packages().stream())
                        .distinct()
                        .toList();
                throw new VersionxException(
                        ErrorCode.NOT_FOUND,
                        "No manifest here has a registry dependency named " + Untrusted.quote(Wish.nameIn(name)),
                        Wish.nameIn(name).matches(".+[@<>=].*")
                                ? "Give a name alone or with a version, and no range: react, react@18 or react@18.2.0."
                                : Words.didYouMean(Wish.nameIn(name), known)
                                        .orElse(
                                                "An update adds nothing, and moves only direct dependencies from a registry. See them with: versionx outdated"));
            }
            named.stream().map(Question::group).filter(Objects::nonNull).forEach(groups::add);
        }
        return all.stream()
                .filter(question -> request.names().isEmpty()
                        || groups.contains(question.group())
                        || request.names().stream().anyMatch(question.slot()::matches))
                .toList();
    }

    private Finding answer(Context shared, Question question) {
        Slot slot = question.slot();
        Optional<Version> current = slot.current();
        if (question.settings().ignore().stream().anyMatch(slot::matches)) {
            return new Finding(
                    slot,
                    new Choice(
                            null,
                            null,
                            List.of(new Choice.Hold(null, HeldBack.Reason.IGNORED, "ignored in versionx.toml"))),
                    null,
                    null,
                    null,
                    List.of(),
                    List.of());
        } else if (current.isEmpty()) {
            return new Finding(slot, new Choice(null, null, List.of()), null, null, null, List.of(), List.of());
        }
        List<Listing> listings = slot.uses().stream()
                .map(use -> registry(shared, use.open()).list(shared, use.dependency()))
                .toList();
        Instant cutOff = cutOff(
                question.settings(),
                slot.uses().stream().map(use -> registry(shared, use.open())).toList());
        String frozen = slot.dependencies().stream()
                .map(Dependency::frozen)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        Rules rules = rules(question, cutOff);
        List<String> unmet = unmet(slot, rules.wish(), current.get(), listings.get(0));
        Choice choice = new Chooser(slot.first().requirement(), current.get(), frozen, listings, rules).choose();
        Optional<String> link = Optional.ofNullable(choice.taken())
                .flatMap(taken -> listings.get(0).link(taken.to()))
                .map(Untrusted::withoutCredentials)
                .filter(address -> address.matches("https?://[\\p{Graph}&&[^<>\"`]]{1,300}"));
        return new Finding(
                slot,
                choice,
                question.group(),
                cutOff,
                link.orElse(null),
                Stream.concat(unmet.stream(), listings.stream().flatMap(listing -> listing.notes().stream()))
                        .toList(),
                listings.stream().flatMap(listing -> listing.caveat().stream()).toList());
    }

    /** A note where the version that was named lies behind. One that does not exist is an error. */
    private static List<String> unmet(Slot slot, @Nullable Wish wish, Version current, Listing listing) {
        if (wish == null || wish.admits(current)) {
            return List.of();
        }
        String name = Untrusted.line(slot.site().name(), 214);
        Version best = listing.versions().stream()
                .filter(wish::admits)
                .max(Comparator.naturalOrder())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.NOT_FOUND,
                        "The registry offers no version " + wish.version() + " of " + name,
                        "No update goes beyond the latest, which this shows: versionx outdated " + name));
        return best.isAfter(current)
                ? List.of()
                : List.of(name + " is at " + current + " in " + slot.site().manifest()
                        + ", and an update never goes down to " + best + ".");
    }

    private Rules rules(Question question, @Nullable Instant cutOff) {
        Config.Update update = question.settings();
        List<Limit> limits = update.limits().entrySet().stream()
                .filter(limit -> question.slot().matches(limit.getKey()))
                .map(Map.Entry::getValue)
                .toList();
        Wish wish = request.names().stream()
                .filter(question.slot()::matches)
                .flatMap(word -> Wish.in(word).stream())
                .findFirst()
                .orElse(null);
        return new Rules(
                request.to() != null
                        ? request.to()
                        : wish != null ? Target.LATEST : Objects.requireNonNullElse(update.to(), Target.COMPATIBLE),
                limits.stream()
                        .map(Limit::target)
                        .min(Comparator.naturalOrder())
                        .orElse(Target.LATEST),
                limits.stream()
                        .flatMap(limit -> limit.below().stream())
                        .map(digits -> bound(question.slot(), digits))
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                cutOff,
                wish);
    }

    private static Version bound(Slot slot, String digits) {
        return slot.ecosystem()
                .bound(digits)
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "The limit <" + digits + " for " + slot.site().name() + " is no "
                                + slot.ecosystem().id() + " version",
                        "Mend [update.limits] in versionx.toml."));
    }

    /** A group waits while one of its packages has an update that is too young, and no older one to take. */
    private static List<Finding> keepGroupsTogether(List<Finding> findings) {
        Map<String, String> waitingFor = new HashMap<>();
        for (Finding finding : findings) {
            if (finding.group() != null
                    && finding.taken().map(Choice.Taken::bump).isEmpty()
                    && finding.choice().holds().stream().anyMatch(hold -> hold.reason() == HeldBack.Reason.MIN_AGE)) {
                waitingFor.putIfAbsent(finding.group(), finding.slot().site().name());
            }
        }
        return findings.stream()
                .map(finding -> waitingFor.containsKey(finding.group())
                        ? finding.heldFor(
                                HeldBack.Reason.GROUP,
                                "its group " + finding.group() + " waits for " + waitingFor.get(finding.group()))
                        : finding)
                .toList();
    }

    static List<String> notes(List<Finding> findings) {
        Map<String, Set<String>> names = new TreeMap<>();
        for (Finding finding : findings) {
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
                                        + Untrusted.line(String.join(", ", note.getValue()), 1000)))
                .toList();
    }
}
