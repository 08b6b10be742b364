package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Brings hashed and compiled requirements files in line with what pip resolves. */
final class PipResolver {
    private static final Pattern BLAMED = Pattern.compile("The user requested (?:\\(constraint\\) )?([\\w.-]+)");

    private final PipSession session;
    private final PipSettings settings;
    private final Resolution.Request request;
    private final List<String> notes = new ArrayList<>();

    /** Where each pin has gone in the files so far, so that files which agreed go on agreeing. */
    private final Map<LockedPackage, PythonVersion> settled = new HashMap<>();

    PipResolver(PipSession session, PipSettings settings, Resolution.Request request) {
        this.session = session;
        this.settings = settings;
        this.request = request;
    }

    Resolution resolve(RequirementsFileSet set) {
        Map<String, String> lockfiles = new TreeMap<>();
        for (RequirementsFile file : set.locks()) {
            resolve(set, file).ifPresent(text -> lockfiles.put(file.path(), text));
        }
        if (request.cutOff() != null
                && request.moves().stream()
                        .filter(move -> move.dependency().locked() == null)
                        .map(move -> move.dependency().site().manifest())
                        .anyMatch(manifest -> set.locks().stream()
                                .noneMatch(lock -> set.sourcesOf(lock.path()).contains(manifest)))) {
            notes.add(
                    "Requirements that are neither hashed nor compiled pin no transitive dependencies, so the minimum age does not hold for those.");
        }
        notes.addAll(session.notes());
        return new Resolution(lockfiles, notes);
    }

    private Optional<String> resolve(RequirementsFileSet set, RequirementsFile file) {
        Map<RequirementsFile.Entry, PythonVersion> moved = new HashMap<>();
        file.entries().forEach(entry -> target(set, file, entry).ifPresent(version -> moved.put(entry, version)));
        List<DeclaredRequirement> asked = set.askedOf(file.path());
        List<RequirementsFile.Entry> inherited = set.includedBy(file).stream()
                .flatMap(other -> other.entries().stream())
                .toList();
        List<DeclaredRequirement> unmet = asked.stream()
                .filter(declaration -> isUnmet(declaration, file, moved))
                .toList();
        Set<String> loose = unlocked(set, file);
        boolean asItIs = request.goal() == Resolution.Goal.UPDATE
                && request.moves().isEmpty()
                && request.unlocked().isEmpty();
        if (moved.isEmpty() && unmet.isEmpty() && loose.isEmpty() && !asItIs) {
            return Optional.empty();
        }
        unmet.forEach(declaration -> loose.add(declaration.name()));
        loose.addAll(outgrown(file, moved));
        Set<String> free = unmet.stream().map(DeclaredRequirement::name).collect(Collectors.toCollection(HashSet::new));
        List<String> limits = new ArrayList<>();
        asked.stream()
                .filter(declaration -> isLocked(declaration, file))
                .forEach(declaration -> limits.add(declaration.line("", declaration.text())));
        Stream.concat(inherited.stream(), set.limitsOn(file).stream())
                .forEach(entry -> limits.add(entry.declaration()
                        .line(
                                "",
                                now(entry)
                                        .map(version -> "==" + version)
                                        .orElse(entry.declaration().text()))));
        while (true) {
            List<String> requirements = new ArrayList<>(settings.lines(file.path()));
            List<String> constraints = new ArrayList<>(limits);
            unmet.forEach(declaration -> requirements.add(declaration.line(declaration.extras(), declaration.text())));
            asked.stream()
                    .filter(declaration -> !declaration.extras().isEmpty() && isLocked(declaration, file))
                    .forEach(declaration -> requirements.add(declaration.line(declaration.extras(), "")));
            for (RequirementsFile.Entry entry : file.entries()) {
                // A pin only rises unless its source says otherwise, or pip would search back to releases without
                // wheels.
                String specifier = moved.containsKey(entry)
                        ? "==" + moved.get(entry)
                        : !loose.contains(entry.name())
                                ? entry.declaration().text()
                                : entry.pin()
                                        .filter(unused -> !free.contains(entry.name()))
                                        .map(pin -> ">=" + pin.withoutLocal())
                                        .orElse("");
                // pip takes no extras in a constraint.
                boolean root =
                        !entry.isTransitive() || !entry.declaration().extras().isEmpty();
                (root ? requirements : constraints)
                        .add(entry.declaration().line(entry.declaration().extras(), specifier));
            }
            try {
                PipReport report = session.resolve(
                        file.path(), requirements, constraints, (name, version) -> recordedNeeds(file, name, version));
                if (!limits.addAll(unwanted(report, file, inherited, moved.keySet(), limits))) {
                    return Optional.of(rewrite(set, file, report, moved, inherited, unmet));
                }
            } catch (ResolverFailure e) {
                // To loosen what the source pins would only make pip fail the same way again.
                List<String> blamed = blamed(e, file, moved.keySet()).stream()
                        .filter(name -> asked.stream()
                                .noneMatch(one -> one.name().equals(name)
                                        && one.marker().isEmpty()
                                        && isLocked(one, file)
                                        && one.specifier().pin().isPresent()))
                        .toList();
                if (!loose.addAll(blamed)
                        && !loose.addAll(transitiveDemanders(e, file))
                        && !(request.moves().stream().anyMatch(PipResolver::lowers) && free.addAll(blamed))) {
                    throw e;
                }
            }
        }
    }

    /** The pins that may rise. In a file without a source, the direct ones are the manifest, and stay. */
    private Set<String> unlocked(RequirementsFileSet set, RequirementsFile file) {
        return file.entries().stream()
                .filter(entry ->
                        entry.isTransitive() || !set.sourcesOf(file.path()).isEmpty())
                .map(RequirementsFile.Entry::name)
                .filter(name -> request.goal() == Resolution.Goal.REFRESH
                        || request.unlocked().contains(name))
                .filter(name -> request.moves().stream()
                        .noneMatch(move -> move.dependency().packageName().equals(name)))
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** The pins that the moves are known to shut out, each of which would cost pip a run to name. */
    private Set<String> outgrown(RequirementsFile file, Map<RequirementsFile.Entry, PythonVersion> moved) {
        return moved.entrySet().stream()
                .flatMap(move -> InstallConditions.of(move.getKey().declaration(), session.promise())
                        .constraints(
                                move.getKey().name(),
                                session.list(move.getKey().name(), file.path())
                                        .needs(move.getValue())
                                        .orElse(List.of()))
                        .stream())
                .filter(constraint -> file.entries().stream()
                        .filter(entry -> entry.name().equals(constraint.packageName()))
                        .flatMap(entry -> entry.pin().stream())
                        .noneMatch(constraint.allows()))
                .map(VersionConstraint::packageName)
                .collect(Collectors.toSet());
    }

    /** A pin that stays needs those whose "via" comments name it. */
    private static Optional<List<String>> recordedNeeds(RequirementsFile file, String name, PythonVersion version) {
        return file.entries().stream()
                        .noneMatch(entry ->
                                entry.name().equals(name) && entry.declaration().allows(version))
                ? Optional.empty()
                : Optional.of(file.entries().stream()
                        .filter(entry -> entry.parents().contains(name))
                        .map(entry -> entry.declaration().line("", ""))
                        .toList());
    }

    /** Where a move or an earlier file takes this pin. A move in the file itself has left the hashes behind. */
    private Optional<PythonVersion> target(
            RequirementsFileSet set, RequirementsFile file, RequirementsFile.Entry entry) {
        return request.moves().stream()
                .filter(move -> entry.declaration().isAt(move.dependency().site())
                        || (set.sourcesOf(file.path())
                                        .contains(move.dependency().site().manifest())
                                && move.dependency().packageName().equals(entry.name())
                                && RequiresPython.meet(
                                        DeclaredRequirement.of(move.dependency())
                                                .python(),
                                        entry.declaration().python())
                                && entry.pin()
                                        .filter(pin -> lowers(move)
                                                ? pin.isAfter(move.to())
                                                : move.to().isAfter(pin))
                                        .isPresent()))
                .map(move -> (PythonVersion) move.to())
                .max(Comparator.naturalOrder())
                .or(() -> now(entry));
    }

    private Optional<PythonVersion> now(RequirementsFile.Entry entry) {
        return entry.pin().map(pin -> settled.get(new LockedPackage(entry.name(), pin.toString())));
    }

    /** A compiler is told which extras and groups to take, and the file shows that only by what it pins. */
    private static boolean isLocked(DeclaredRequirement declaration, RequirementsFile file) {
        return declaration.site().section().matches("(requirements|project\\.dependencies)(\\[\\d+])?")
                || file.entries().stream()
                        .anyMatch(entry -> entry.name().equals(declaration.name()) && !entry.isTransitive());
    }

    /** One with a marker may be missing because it is for another platform. */
    private static boolean isUnmet(
            DeclaredRequirement declaration, RequirementsFile file, Map<RequirementsFile.Entry, PythonVersion> moved) {
        boolean omitted = file.file()
                .text()
                .lines()
                .anyMatch(line -> Pep508Requirement.normalize(line).equals("# " + declaration.name()));
        return declaration.marker().isEmpty()
                && isLocked(declaration, file)
                && !omitted
                && file.entries().stream()
                        .filter(entry -> entry.name().equals(declaration.name()))
                        .flatMap(entry -> Optional.ofNullable(moved.get(entry)).or(entry::pin).stream())
                        .noneMatch(declaration::allows);
    }

    private static boolean lowers(Resolution.Move move) {
        return move.dependency()
                .current()
                .filter(current -> current.isAfter(move.to()))
                .isPresent();
    }

    /** A newer version of one of these may ask for something else. */
    private static List<String> transitiveDemanders(ResolverFailure failure, RequirementsFile file) {
        return ResolverStatement.in(failure.output()).stream()
                .map(ResolverStatement::name)
                .filter(name ->
                        file.entries().stream().anyMatch(entry -> entry.name().equals(name) && entry.isTransitive()))
                .toList();
    }

    /** pip has no preferred versions, so every pin holds until a conflict names it. */
    private static List<String> blamed(
            ResolverFailure failure, RequirementsFile file, Set<RequirementsFile.Entry> moved) {
        return BLAMED.matcher(failure.output())
                .results()
                .map(found -> Pep508Requirement.normalize(found.group(1)))
                .filter(name ->
                        file.entries().stream().anyMatch(entry -> entry.name().equals(name)))
                .filter(name -> moved.stream().noneMatch(entry -> entry.name().equals(name)))
                .toList();
    }

    /**
     * Constraints against the versions that came in unasked, and are too young or need a newer Python than the file is
     * for. pip's own cut-off would refuse young pins too.
     */
    private List<String> unwanted(
            PipReport report,
            RequirementsFile file,
            List<RequirementsFile.Entry> inherited,
            Set<RequirementsFile.Entry> moved,
            List<String> limits) {
        List<String> constraints = new ArrayList<>();
        for (PipReport.Item item : report.items().values()) {
            List<DeclaredRequirement> pins = file.declarations().stream()
                    .filter(pin -> pin.name().equals(item.name()))
                    .toList();
            Predicate<Version> pinned = version -> pins.stream().anyMatch(pin -> pin.allows(version));
            if (!item.fromIndex()
                    || pinned.test(item.version())
                    || Stream.concat(moved.stream(), inherited.stream())
                            .anyMatch(entry -> entry.name().equals(item.name()))) {
                continue;
            }
            PythonReleaseListing listing = session.list(item.name(), file.path());
            RequiresPython pythons = pins.stream()
                    .flatMap(pin -> pin.specifier().pin().stream())
                    .map(listing::requiresPython)
                    .findFirst()
                    .map(session.promise()::given)
                    .orElseGet(session::promise);
            // A universal file has pins for each Python, so there the one that pip ran on decides.
            boolean universal =
                    file.declarations().stream().anyMatch(pin -> !pin.python().equals(VersionSpecifier.ANY));
            Predicate<Version> unwanted = pinned.negate()
                    .and(version -> listing.isYoung(version, request.cutOff())
                            || (!(universal && pins.size() != 1)
                                    && !pythons.guessed()
                                    && !pythons.isKeptBy(listing.requiresPython(version))));
            if (unwanted.test(item.version())) {
                Optional<Version> last =
                        listing.versions().stream().filter(unwanted.negate()).max(Comparator.naturalOrder());
                constraints.add(item.name()
                        + (last.filter(item.version()::isAfter).isPresent()
                                ? "<=" + ((PythonVersion) last.get()).withoutLocal()
                                : "!=" + item.version()));
            } else if (request.cutOff() != null
                    && listing.release(item.version()).published() == null) {
                notes.add("No publish date, so age unchecked: " + item.name());
            }
        }
        constraints.removeAll(limits);
        return constraints;
    }

    private String rewrite(
            RequirementsFileSet set,
            RequirementsFile file,
            PipReport report,
            Map<RequirementsFile.Entry, PythonVersion> moved,
            List<RequirementsFile.Entry> inherited,
            List<DeclaredRequirement> unmet) {
        RequirementsPinEditor pins = new RequirementsPinEditor(
                file, (name, version) -> session.list(name, file.path()).hashes(version));
        Set<String> changed = new HashSet<>();
        for (RequirementsFile.Entry entry : file.entries()) {
            List<RequirementsFile.Entry> namesakes = file.entries().stream()
                    .filter(other -> other.name().equals(entry.name()))
                    .toList();
            Optional.ofNullable(moved.get(entry))
                    .or(() -> Optional.ofNullable(report.items().get(entry.name()))
                            .map(PipReport.Item::version)
                            .filter(version -> report.appliesTo(entry.declaration()) || namesakes.size() == 1)
                            .filter(version -> namesakes.stream()
                                    .noneMatch(other -> other.declaration().allows(version)
                                            || Objects.equals(version, moved.get(other)))))
                    .ifPresent(version -> {
                        pins.move(entry, version);
                        changed.add(entry.name());
                        entry.pin()
                                .ifPresent(
                                        old -> settled.put(new LockedPackage(entry.name(), old.toString()), version));
                    });
        }
        request.moves().stream()
                .filter(move -> move.dependency().site().manifest().equals(file.path()))
                .forEach(move -> settled.put(
                        new LockedPackage(
                                move.dependency().packageName(),
                                String.valueOf(move.dependency().locked())),
                        (PythonVersion) move.to()));
        List<RequirementsFile.Entry> orphans = orphans(file, report, changed);
        orphans.forEach(pins::remove);
        Set<String> stale = new HashSet<>(changed);
        stale.retainAll(report.items().keySet());
        orphans.forEach(orphan -> stale.add(orphan.name()));
        for (PipReport.Item item : report.items().values()) {
            if (Stream.concat(file.entries().stream(), inherited.stream())
                    .noneMatch(entry -> entry.name().equals(item.name()))) {
                if (!item.fromIndex()) {
                    throw new VersionxException(
                            ErrorCode.TOOL_FAILED,
                            file.path() + " would need " + item.name() + " from an address, which cannot be pinned",
                            "Add it by hand.");
                }
                stale.add(item.name());
                pins.add(
                        item,
                        report.parents(item.name()),
                        unmet.stream()
                                .filter(declaration -> declaration.name().equals(item.name()))
                                .findFirst()
                                .map(declaration ->
                                        set.asOrigin(declaration.site().manifest())));
            }
        }
        file.entries().stream()
                .filter(entry -> !orphans.contains(entry))
                .forEach(entry -> ViaComment.of(entry)
                        .ifPresent(via -> pins.setOrigins(via, origins(entry.name(), via, report, stale))));
        notes.add("pip resolved " + file.path() + " for "
                + UntrustedText.line("Python " + report.python() + " on " + report.system(), 60)
                + ". What only other platforms newly need is not added.");
        return pins.text();
    }

    /** Who needs a pin now. Of the {@code stale} packages, which moved, came or went, the comment knows nothing. */
    private static Set<String> origins(String name, ViaComment via, PipReport report, Set<String> stale) {
        Set<String> origins = new HashSet<>(via.origins());
        origins.removeIf(
                origin -> stale.contains(Pep508Requirement.normalize(origin)) && !report.mayNeed(origin, name));
        Set<String> named = origins.stream().map(Pep508Requirement::normalize).collect(Collectors.toSet());
        report.parents(name).forEach((parent, marker) -> {
            if (stale.contains(parent) && !named.contains(parent) && report.holds(marker)) {
                origins.add(parent);
            }
        });
        return origins;
    }

    /** A pin that pip did not install may be for another platform. It goes only once all that needed it have stopped. */
    private static List<RequirementsFile.Entry> orphans(RequirementsFile file, PipReport report, Set<String> changed) {
        Set<String> stopped =
                changed.stream().filter(report.items()::containsKey).collect(Collectors.toCollection(HashSet::new));
        List<RequirementsFile.Entry> orphans;
        do {
            orphans = file.entries().stream()
                    .filter(entry -> entry.isTransitive()
                            && !report.items().containsKey(entry.name())
                            && stopped.containsAll(entry.parents()))
                    .filter(entry ->
                            report.parents(entry.name()).values().stream().allMatch(marker -> marker.contains("extra")))
                    .toList();
        } while (stopped.addAll(
                orphans.stream().map(RequirementsFile.Entry::name).toList()));
        return orphans;
    }
}
