package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.host.Command;
import dev.versionx.json.Json;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs of npm in one scratch copy. */
final class NpmLockRunner implements PackageManager.Locker {
    /** npm says that it found no version in time, or for a peer that it found the version "undefined". */
    private static final Pattern TOO_YOUNG = Pattern.compile(
            "(?:No matching version found for |@undefined\\n.*\\n.*? )(@?[^@\\s]+)@\"?(.*?)(?: with a date before|\" from )|No versions available for (\\S+)");

    /** Registries let an answer be cached for minutes, so a cut-off this old admits nothing that the cache lacks. */
    private static final Duration CACHED = Duration.ofHours(1);

    private final ResolutionJob job;
    private final NpmProjectRoot root;
    private final Supplier<Command> program;
    private final NpmrcRegistryAccess settings;
    private final Optional<NpmLockfile> before;
    private final Set<String> exempt = new TreeSet<>();
    private Optional<Instant> cutOff;
    private boolean revalidates;
    private boolean cleared;

    NpmLockRunner(ResolutionJob job, Supplier<Command> program) {
        this.job = job;
        this.root = job.root();
        this.program = program;
        this.settings = (NpmrcRegistryAccess) job.access();
        this.before = job.project().lockfile().map(NpmLockfile.class::cast);
        this.cutOff = job.cutOff();
        this.revalidates = cutOff.filter(job.context().clock().instant().minus(CACHED)::isAfter)
                .isEmpty();
    }

    @Override
    public void lock() {
        run(npm -> npm.with("install", "--save=true"));
    }

    /** Where a locked peer range rules a move out, a first run would only fail. */
    @Override
    public void lockPinned() {
        if (enforcesOptionalPeers()
                && before.filter(lockfile -> lockfile.rulesOutAny(moving())).isPresent()) {
            clearPeers();
        }
        lock();
    }

    @Override
    public void unlock(List<String> names) {
        run(npm -> npm.with("update", "--save=false").operands(names));
    }

    @Override
    public void refresh() {
        unlock(List.of());
    }

    private void run(UnaryOperator<Command> verb) {
        Command.Result result = verb.apply(command()).run();
        while (!result.succeeded()
                && (admitLocked(result)
                        || askAgain(result)
                        || (result.stderr().contains("ERESOLVE") && clearPeers()))) {
            result = verb.apply(command()).run();
        }
        job.check("npm install", result);
    }

    private Command command() {
        boolean online = !job.context().offline();
        Command npm = PackageManagerCommand.guarded(
                        job.context(), program.get(), settings.get("git").orElse("git"))
                .in(job.directory())
                .with("--package-lock-only=true", "--package-lock=true", "--ignore-scripts=true")
                .with("--loglevel=error", "--logs-max=0", "--json=false", "--format-package-lock=true")
                .withIf(job.goal() != Resolution.Goal.SYNC, "--engine-strict=false")
                .withIf(online, "--prefer-offline=false")
                .withIf(online && revalidates, "--prefer-online=true");
        before.ifPresent(lockfile -> npm.option("--lockfile-version=", lockfile.format()));
        before.flatMap(NpmLockfile::omitsAddresses)
                .ifPresent(omits -> npm.option("--omit-lockfile-registry-resolved=", omits));
        cutOff.ifPresent(date -> npm.option("--before=", date));
        exempt.forEach(name -> npm.option("--min-release-age-exclude=", name));
        return npm;
    }

    private Map<String, SemVer> moving() {
        Map<String, SemVer> moving = new HashMap<>();
        job.moves().forEach(move -> moving.put(move.dependency().site().name(), (SemVer) move.to()));
        return moving;
    }

    private boolean clearPeers() {
        if (cleared || job.moves().isEmpty() || before.isEmpty()) {
            return false;
        }
        Set<String> direct = job.manifests().stream()
                .flatMap(manifest -> manifest.dependencies().stream())
                .map(ManifestEntry::name)
                .collect(Collectors.toSet());
        job.write(root.lockfileName(), new NpmLockfile(job.lockfile()).without(moving(), direct));
        cleared = true;
        return true;
    }

    /** A mirror may let npm's cache grow older than the cut-off, and a version that we have seen is then missing there. */
    private boolean askAgain(Command.Result result) {
        Matcher refused = TOO_YOUNG.matcher(result.stderr());
        if (revalidates || !refused.find() || !moving().containsKey(lacking(refused))) {
            return false;
        }
        revalidates = true;
        return true;
    }

    private static String lacking(Matcher refused) {
        return Objects.requireNonNullElse(refused.group(1), refused.group(3));
    }

    /** npm looks a locked peer up again, and then refuses it for its age. Only recent versions can exempt one package. */
    private boolean admitLocked(Command.Result result) {
        Matcher refused = TOO_YOUNG.matcher(result.stderr());
        if (cutOff.isEmpty()
                || !refused.find()
                || !isLocked(lacking(refused), Objects.requireNonNullElse(refused.group(2), "*"))) {
            return false;
        } else if (exempt.add(lacking(refused))) {
            job.note(lacking(refused)
                    + " is already locked at a version under the minimum age, so the age was not checked for it.");
        } else {
            job.note("This npm cannot exempt one package, so the minimum age does not reach transitive dependencies.");
            cutOff = Optional.empty();
        }
        return true;
    }

    private boolean isLocked(String name, String range) {
        return before.stream()
                .flatMap(lockfile -> lockfile.packages().stream())
                .filter(locked -> locked.name().equals(name))
                .flatMap(locked -> SemVer.parseLoose(locked.version()).stream())
                .anyMatch(version -> NpmRange.parse(range)
                        .filter(wanted -> wanted.allows(version))
                        .isPresent());
    }

    @Override
    public String unpinned(TextFile lockfile) {
        NpmLockfile pinned = new NpmLockfile(lockfile);
        return job.unpinned(
                lockfile,
                move -> Stream.of(pinned.requirement(
                        root.placeOf(move.dependency().member()),
                        move.dependency().site())),
                Json.MAPPER::writeValueAsString);
    }

    /**
     * npm changes a lockfile only to fix an edge, so one in which all are met is final. The older formats repeat the
     * members' pins in a second place.
     */
    @Override
    public Optional<NpmProject> settled() {
        if (job.manifests().size() > 1
                && before.filter(lockfile -> lockfile.format().equals("3")).isEmpty()) {
            return Optional.empty();
        }
        Set<LockEdge> old = Set.copyOf(job.project().tree().edges());
        return Optional.of(job.result())
                .filter(result -> result.isLockedInFull()
                        && result.tree().edges().stream().noneMatch(edge -> !old.contains(edge) && edge.isUnmet()));
    }

    @Override
    public boolean enforcesOptionalPeers() {
        return !settings.isOn("legacy-peer-deps");
    }

    /**
     * npm install leaves out an optional package that it cannot fetch, such as another platform's binary that is too
     * young or not on a mirror, and npm ci then rejects the lockfile.
     */
    @Override
    public List<ResolutionConflict> conflicts(NpmProject result) {
        NpmLockfile after = (NpmLockfile) result.lockfile().orElseThrow();
        Set<String> gaps = after.missingOptionals();
        before.ifPresent(old -> gaps.removeAll(old.missingOptionals()));
        if (gaps.isEmpty()) {
            return List.of();
        } else if (before.isEmpty() || !job.changesVersions()) {
            job.note(leftOut(gaps) + ".");
            return List.of();
        }
        Map<LockedPackage, Set<String>> lacking = new LinkedHashMap<>();
        result.tree().edges().stream()
                .filter(edge ->
                        edge.kind() == LockEdge.Kind.OPTIONAL && edge.to() == null && gaps.contains(edge.name()))
                .forEach(edge -> lacking.computeIfAbsent(edge.from(), unused -> new TreeSet<>())
                        .add(edge.name()));
        return lacking.entrySet().stream()
                .map(entry -> {
                    Set<String> suspects = result.tree().bringing(entry.getKey()::equals);
                    suspects.add(entry.getKey().name());
                    return new ResolutionConflict(leftOut(entry.getValue()), suspects);
                })
                .toList();
    }

    private static String leftOut(Set<String> optionals) {
        return "npm finds no usable version of the optional " + UntrustedText.line(String.join(", ", optionals), 120)
                + ", and npm ci rejects a lockfile that lacks one";
    }

    @Override
    public String restyled(TextFile lockfile) {
        return before.map(own -> own.restyle(lockfile, root.manifest().name().isEmpty()))
                .orElse(lockfile.text());
    }
}
