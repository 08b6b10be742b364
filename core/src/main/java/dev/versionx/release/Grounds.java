package dev.versionx.release;

import dev.versionx.ecosystem.SemVer;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.Bump;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.release.decide.Level;
import dev.versionx.release.decide.Node;
import dev.versionx.release.decide.Propagation;
import dev.versionx.release.decide.Spread;
import dev.versionx.release.decide.Verdict;
import dev.versionx.release.decide.Wish;
import dev.versionx.release.history.Conventional;
import dev.versionx.release.history.Revision;
import dev.versionx.text.Position;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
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

/** Everything that asks for a release: changesets, commits, prereleases that are due, and the request itself. */
final class Grounds {
    private final Inventory inventory;
    private final Settings settings;
    private final Standings standings;
    private final Map<Unit, List<Wish>> wishes = new LinkedHashMap<>();
    private final Map<Unit, List<Changelog.Item>> items = new HashMap<>();
    private final Map<Changeset, List<Unit>> changesets = new LinkedHashMap<>();
    private final Set<Unit> requested = new HashSet<>();
    private final List<String> notes = new ArrayList<>();

    Grounds(Inventory inventory, Settings settings, Standings standings) {
        this.inventory = inventory;
        this.settings = settings;
        this.standings = standings;
    }

    List<String> notes() {
        return notes;
    }

    /** One that names only skipped packages waits for them. */
    void add(Changeset changeset) {
        Map<Unit, Changeset.Line> lines = new LinkedHashMap<>();
        changeset
                .lines()
                .forEach(line -> lines.put(
                        inventory.require(
                                line.name(),
                                ErrorCode.CONFIG_INVALID,
                                changeset.file().name() + ":"
                                        + Position.of(changeset.file().text(), line.offset()) + ": "),
                        line));
        List<Unit> skipped = lines.keySet().stream().filter(settings::isSkipped).toList();
        if (!skipped.isEmpty() && skipped.size() < lines.size()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    changeset.file().name() + " names "
                            + Untrusted.quote(skipped.get(0).id()) + ", which is ignored, beside packages that are not",
                    "Split it in two, with: versionx changeset add");
        } else if (skipped.isEmpty()) {
            changesets.put(changeset, List.copyOf(lines.keySet()));
            lines.forEach((unit, line) -> {
                wish(
                        unit,
                        line.level(),
                        null,
                        "changeset " + Untrusted.line(changeset.id(), 80) + ": " + Words.id(line.level()));
                if (line.level() != Level.NONE) {
                    item(unit, Changelog.Item.of(line.level(), changeset.summary()));
                }
            });
        }
    }

    /**
     * @param graduating whether the entry covers the package's prereleases too
     * @param spent a commit up to which changesets decided, so that nothing before it starts a release by itself
     */
    void addCommits(Unit unit, boolean graduating, @Nullable String spent) {
        Standing standing = standings.of(unit);
        List<Conventional> commits = Conventional.of(graduating ? standing.sinceStable() : standing.unreleased());
        Set<String> fresh = standing.unreleased().stream().map(Revision::id).collect(Collectors.toSet());
        boolean due = commits.stream()
                .anyMatch(commit -> standings.history().isAfter(commit.revision(), spent)
                        && (level(commit, standing) != Level.NONE || commit.releaseAs() != null));
        Set<String> said = new HashSet<>();
        boolean named = false;
        for (Conventional commit : commits) {
            Level level = level(commit, standing);
            String reason = "commit " + commit.revision().shortId() + " "
                    + Untrusted.quote(commit.revision().subject());
            if (level != Level.NONE && said.add(commit.revision().subject() + commit.breaking())) {
                Changelog.Item.of(commit).forEach(item -> item(unit, item));
            }
            if (due && fresh.contains(commit.revision().id())) {
                Optional<SemVer> exactly = Optional.ofNullable(named ? null : commit.releaseAs())
                        .flatMap(unit.rules()::parse)
                        .filter(version -> version.isAfter(standing.version()));
                if (!named && commit.releaseAs() != null && exactly.isEmpty()) {
                    notes.add("Release-As " + Untrusted.quote(commit.releaseAs()) + " in commit "
                            + commit.revision().shortId() + " is ignored for " + unit.id() + ": it is no version after "
                            + standing.version() + ".");
                }
                named |= exactly.isPresent();
                if (exactly.isPresent()) {
                    wish(
                            unit,
                            Level.between(standing.version(), exactly.get()),
                            exactly.get(),
                            reason + " says Release-As");
                } else if (level != Level.NONE) {
                    wish(unit, level, null, reason);
                }
            }
        }
    }

    private Level level(Conventional commit, Standing standing) {
        Bump configured = settings.config().types().get(commit.type());
        return configured == null || commit.breaking() != null
                ? commit.level(standing.version())
                : Level.valueOf(configured.name());
    }

    boolean isNeverTagged(Unit unit) {
        return !settings.isTagged(unit);
    }

    /** Another repository releases a package that this one depends on. */
    void addRaised(Unit unit, String dependency) {
        wish(unit, Level.PATCH, null, "depends on " + dependency);
        item(unit, Changelog.Item.of(Level.PATCH, "Depends on " + Changelog.literal(dependency)));
    }

    void addSuccessor(Unit unit) {
        wish(unit, Level.PATCH, null, standings.text(unit) + " was pushed and withdrawn");
    }

    void addGraduation(Unit unit) {
        wish(unit, Level.PATCH, null, "graduates from " + standings.text(unit));
    }

    void addPrereleaseEntries(Unit unit, Snapshot files) {
        files.read(Changelog.pathOf(unit, files))
                .ifPresent(changelog -> Changelog.ofPrereleases(changelog.text(), unit, inventory)
                        .forEach(item -> item(unit, item)));
    }

    /** What is asked for outright takes the place of what commits and changesets say of the level. */
    void addRequest(String bump) {
        Bumps.Asked asked = Bumps.parse(bump, inventory, settings);
        Unit unit = asked.unit();
        SemVer current = standings.of(unit).version();
        Optional<Level> level = Level.named(asked.value()).filter(named -> named != Level.NONE);
        SemVer exactly = level.isPresent()
                ? null
                : unit.rules()
                        .parse(asked.value().replaceFirst("^v", ""))
                        .orElseThrow(() -> new VersionxException(
                                ErrorCode.INVALID_ARGUMENT,
                                "The bump " + Untrusted.quote(bump) + " gives neither a level nor a version",
                                "Write NAME=major, NAME=minor, NAME=patch or NAME=1.2.3."));
        if (exactly != null && current.isAfter(exactly)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    unit.id() + " is at " + standings.text(unit) + ", and cannot go back to " + exactly,
                    "Name a higher version.");
        } else if (!requested.add(unit)) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, unit.id() + " is given two bumps", "Give it one.");
        }
        wishes.remove(unit);
        wish(
                unit,
                exactly == null ? level.orElseThrow() : Level.between(current, exactly),
                exactly,
                "requested: " + asked.value());
    }

    /**
     * The release of the chosen packages. Any other that it reaches brings its own grounds along, since its tag would hide
     * them, and a changeset is used whole.
     */
    Decided decide(List<Node> graph, Spread spread, Collection<Unit> chosen) {
        Set<Unit> inside = new HashSet<>(chosen);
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
            Verdict verdict = Propagation.of(
                    graph,
                    wishes.entrySet().stream()
                            .filter(own -> inside.contains(own.getKey()))
                            .flatMap(own -> own.getValue().stream())
                            .toList(),
                    spread);
            verdict.releases().keySet().forEach(id -> inside.add(inventory.get(id)));
            if (inside.size() == size) {
                return new Decided(verdict, used, inside);
            }
        }
    }

    /** The same, with the next free patch in place of each version that was once pushed. */
    Decided decideAround(BiPredicate<Unit, SemVer> spent, List<Node> graph, Spread spread, Collection<Unit> chosen) {
        Decided decided = decide(graph, spread, chosen);
        boolean moved = false;
        for (Map.Entry<String, Verdict.Decision> release :
                decided.verdict().releases().entrySet()) {
            Unit unit = inventory.get(release.getKey());
            SemVer version = release.getValue().version();
            if (spent.test(unit, version)) {
                if (version.isPrerelease()
                        || wishes.getOrDefault(unit, List.of()).stream().anyMatch(wish -> wish.exactly() != null)) {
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
                wish(unit, release.getValue().level(), free, version + " was pushed and withdrawn");
                moved = true;
            }
        }
        return moved ? decide(graph, spread, chosen) : decided;
    }

    /** {@code inside} holds the packages that the plan is about, released or not. */
    record Decided(Verdict verdict, List<Changeset> changesets, Set<Unit> inside) {}

    List<Changelog.Item> items(Unit unit) {
        return items.getOrDefault(unit, List.of());
    }

    private void wish(Unit unit, Level level, @Nullable SemVer exactly, String reason) {
        List<Wish> own = wishes.computeIfAbsent(unit, unused -> new ArrayList<>());
        // The reason that sets the level comes first.
        own.add(
                own.isEmpty() || level.compareTo(own.get(0).level()) > 0 ? 0 : own.size(),
                new Wish(unit.id(), level, exactly, reason));
    }

    private void item(Unit unit, Changelog.Item item) {
        items.computeIfAbsent(unit, unused -> new ArrayList<>()).add(item);
    }
}
