package dev.versionx.release;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.CommitChanges;
import dev.versionx.plan.Bump;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.release.decide.BumpLevel;
import dev.versionx.release.decide.BumpPropagation;
import dev.versionx.release.decide.BumpRequest;
import dev.versionx.release.decide.PackageNode;
import dev.versionx.release.decide.PropagationRules;
import dev.versionx.release.decide.ReleaseDecision;
import dev.versionx.text.Position;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.version.SemVer;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects the reasons to release each package: changesets, commits, due prereleases and explicit bumps. */
final class ReleaseTriggers {
    private final PackageInventory inventory;
    private final ReleaseSettings settings;
    private final ReleaseBaselines baselines;
    private final Map<ReleaseUnit, List<BumpRequest>> bumpRequests = new LinkedHashMap<>();
    private final Map<ReleaseUnit, List<Changelog.Item>> items = new HashMap<>();
    private final Map<Changeset, List<ReleaseUnit>> changesets = new LinkedHashMap<>();
    private final Set<ReleaseUnit> requested = new HashSet<>();
    private final List<String> notes = new ArrayList<>();

    ReleaseTriggers(PackageInventory inventory, ReleaseSettings settings, ReleaseBaselines baselines) {
        this.inventory = inventory;
        this.settings = settings;
        this.baselines = baselines;
    }

    List<String> notes() {
        return notes;
    }

    /** One that names only skipped packages waits for them. */
    void add(Changeset changeset) {
        Map<ReleaseUnit, Changeset.Line> lines = new LinkedHashMap<>();
        changeset
                .lines()
                .forEach(line -> lines.put(
                        inventory.require(
                                line.name(),
                                ErrorCode.CONFIG_INVALID,
                                changeset.file().name() + ":"
                                        + Position.of(changeset.file().text(), line.offset()) + ": "),
                        line));
        List<ReleaseUnit> skipped =
                lines.keySet().stream().filter(settings::isSkipped).toList();
        if (!skipped.isEmpty() && skipped.size() < lines.size()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    changeset.file().name() + " names "
                            + UntrustedText.quote(skipped.get(0).id())
                            + ", which is ignored, beside packages that are not",
                    "Split it in two, with: versionx changeset add");
        } else if (skipped.isEmpty()) {
            changesets.put(changeset, List.copyOf(lines.keySet()));
            lines.forEach((unit, line) -> {
                requestBump(
                        unit,
                        line.level(),
                        null,
                        "changeset " + UntrustedText.line(changeset.id(), 80) + ": " + Wording.id(line.level()));
                if (line.level() != BumpLevel.NONE) {
                    item(unit, Changelog.Item.of(line.level(), changeset.summary()));
                }
            });
        }
    }

    /**
     * @param graduating whether the entry covers the package's prereleases too
     * @param spent a commit up to which changesets decided, so that nothing before it starts a release by itself
     */
    void addCommits(ReleaseUnit unit, boolean graduating, @Nullable String spent) {
        ReleaseBaseline baseline = baselines.of(unit);
        List<ConventionalCommit> commits =
                ConventionalCommit.of(graduating ? baseline.sinceStable() : baseline.unreleased());
        Set<String> fresh =
                baseline.unreleased().stream().map(CommitChanges::id).collect(Collectors.toSet());
        boolean due = commits.stream()
                .anyMatch(commit -> baselines.history().isAfter(commit.revision(), spent)
                        && (level(commit, baseline) != BumpLevel.NONE || commit.releaseAs() != null));
        Set<String> said = new HashSet<>();
        boolean named = false;
        for (ConventionalCommit commit : commits) {
            BumpLevel level = level(commit, baseline);
            String reason = "commit " + commit.revision().shortId() + " "
                    + UntrustedText.quote(commit.revision().subject());
            if (level != BumpLevel.NONE && said.add(commit.revision().subject() + commit.breaking())) {
                Changelog.Item.of(commit).forEach(item -> item(unit, item));
            }
            if (due && fresh.contains(commit.revision().id())) {
                Optional<SemVer> exactly = Optional.ofNullable(named ? null : commit.releaseAs())
                        .flatMap(unit.rules()::parse)
                        .filter(version -> version.isAfter(baseline.version()));
                if (!named && commit.releaseAs() != null && exactly.isEmpty()) {
                    notes.add("Release-As " + UntrustedText.quote(commit.releaseAs()) + " in commit "
                            + commit.revision().shortId() + " is ignored for " + unit.id() + ": it is no version after "
                            + baseline.version() + ".");
                }
                named |= exactly.isPresent();
                if (exactly.isPresent()) {
                    requestBump(
                            unit,
                            BumpLevel.between(baseline.version(), exactly.get()),
                            exactly.get(),
                            reason + " says Release-As");
                } else if (level != BumpLevel.NONE) {
                    requestBump(unit, level, null, reason);
                }
            }
        }
    }

    private BumpLevel level(ConventionalCommit commit, ReleaseBaseline baseline) {
        Bump configured = settings.config().types().get(commit.type());
        return configured == null || commit.breaking() != null
                ? commit.level(baseline.version())
                : BumpLevel.valueOf(configured.name());
    }

    boolean isNeverTagged(ReleaseUnit unit) {
        return !settings.isTagged(unit);
    }

    /** Another repository releases a package that this one depends on. */
    void addRaised(ReleaseUnit unit, String dependency) {
        requestBump(unit, BumpLevel.PATCH, null, "depends on " + dependency);
        item(unit, Changelog.Item.of(BumpLevel.PATCH, "Depends on " + Changelog.literal(dependency)));
    }

    void addSuccessor(ReleaseUnit unit) {
        requestBump(unit, BumpLevel.PATCH, null, baselines.text(unit) + " was pushed and withdrawn");
    }

    void addGraduation(ReleaseUnit unit) {
        requestBump(unit, BumpLevel.PATCH, null, "graduates from " + baselines.text(unit));
    }

    void addPrereleaseEntries(ReleaseUnit unit, FileSnapshot files) {
        files.read(Changelog.pathOf(unit, files))
                .ifPresent(changelog -> Changelog.ofPrereleases(changelog.text(), unit, inventory)
                        .forEach(item -> item(unit, item)));
    }

    /** What is asked for outright takes the place of what commits and changesets say of the level. */
    void addRequest(String bump) {
        BumpArguments.Asked asked = BumpArguments.parse(bump, inventory, settings);
        ReleaseUnit unit = asked.unit();
        SemVer current = baselines.of(unit).version();
        Optional<BumpLevel> level = BumpLevel.named(asked.value()).filter(named -> named != BumpLevel.NONE);
        SemVer exactly = level.isPresent()
                ? null
                : unit.rules()
                        .parse(asked.value().replaceFirst("^v", ""))
                        .orElseThrow(() -> new VersionxException(
                                ErrorCode.INVALID_ARGUMENT,
                                "The bump " + UntrustedText.quote(bump) + " gives neither a level nor a version",
                                "Write NAME=major, NAME=minor, NAME=patch or NAME=1.2.3."));
        if (exactly != null && current.isAfter(exactly)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    unit.id() + " is at " + baselines.text(unit) + ", and cannot go back to " + exactly,
                    "Name a higher version.");
        } else if (!requested.add(unit)) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, unit.id() + " is given two bumps", "Give it one.");
        }
        bumpRequests.remove(unit);
        requestBump(
                unit,
                exactly == null ? level.orElseThrow() : BumpLevel.between(current, exactly),
                exactly,
                "requested: " + asked.value());
    }

    /**
     * The release of the chosen packages. Any other that it reaches brings its own triggers along, since its tag would hide
     * them, and a changeset is used whole.
     */
    Decided decide(List<PackageNode> graph, PropagationRules rules, Collection<ReleaseUnit> chosen) {
        Set<ReleaseUnit> inside = new HashSet<>(chosen);
        inside.addAll(requested);
        while (true) {
            int size = inside.size();
            List<Changeset> used = new ArrayList<>();
            changesets.forEach((changeset, units) -> {
                if (units.isEmpty() || units.stream().anyMatch(inside::contains)) {
                    used.add(changeset);
                    inside.addAll(units);
                }
            });
            ReleaseDecision decision = BumpPropagation.of(
                    graph,
                    bumpRequests.entrySet().stream()
                            .filter(own -> inside.contains(own.getKey()))
                            .flatMap(own -> own.getValue().stream())
                            .toList(),
                    rules);
            decision.releases().keySet().forEach(id -> inside.add(inventory.get(id)));
            if (inside.size() == size) {
                return new Decided(decision, used, inside);
            }
        }
    }

    /** The same, with the next free patch in place of each version that was once pushed. */
    Decided decideAround(
            BiPredicate<ReleaseUnit, SemVer> spent,
            List<PackageNode> graph,
            PropagationRules rules,
            Collection<ReleaseUnit> chosen) {
        Decided decided = decide(graph, rules, chosen);
        boolean moved = false;
        for (Map.Entry<String, ReleaseDecision.Decision> release :
                decided.verdict().releases().entrySet()) {
            ReleaseUnit unit = inventory.get(release.getKey());
            SemVer version = release.getValue().version();
            if (spent.test(unit, version)) {
                if (version.isPrerelease()
                        || bumpRequests.getOrDefault(unit, List.of()).stream()
                                .anyMatch(bump -> bump.exactly() != null)) {
                    throw new VersionxException(
                            ErrorCode.INVALID_ARGUMENT,
                            unit.id() + "@" + version + " was pushed and withdrawn, so it cannot be released again",
                            "Name another with --bump NAME=VERSION.");
                }
                SemVer free = Stream.iterate(
                                version,
                                last -> new SemVer(
                                        last.major(), last.minor(), last.patch().add(BigInteger.ONE), "", ""))
                        .filter(next -> !spent.test(unit, next))
                        .findFirst()
                        .orElseThrow();
                requestBump(unit, release.getValue().level(), free, version + " was pushed and withdrawn");
                moved = true;
            }
        }
        return moved ? decide(graph, rules, chosen) : decided;
    }

    /** {@code inside} holds the packages that the plan is about, released or not. */
    record Decided(ReleaseDecision verdict, List<Changeset> changesets, Set<ReleaseUnit> inside) {}

    List<Changelog.Item> items(ReleaseUnit unit) {
        return items.getOrDefault(unit, List.of());
    }

    private void requestBump(ReleaseUnit unit, BumpLevel level, @Nullable SemVer exactly, String reason) {
        List<BumpRequest> own = bumpRequests.computeIfAbsent(unit, unused -> new ArrayList<>());
        // The reason that sets the level comes first.
        own.add(
                own.isEmpty() || level.compareTo(own.get(0).level()) > 0 ? 0 : own.size(),
                new BumpRequest(unit.id(), level, exactly, reason));
    }

    private void item(ReleaseUnit unit, Changelog.Item item) {
        items.computeIfAbsent(unit, unused -> new ArrayList<>()).add(item);
    }
}
