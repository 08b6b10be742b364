package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Has pip resolve the requirements that no lockfile covers, with all that is installed together with them. */
final class PipCheck {
    private final PipSession session;
    private final PipSettings settings;
    private final RequirementsFileSet before;
    private final RequirementsFileSet after;
    private final PythonConflictExplainer conflicts;
    private final PythonConflictExplainer earlierConflicts;
    private final Set<String> notes = new LinkedHashSet<>();

    /** What goes into one environment. {@code section} is the extra or group of a pyproject.toml that is taken, if any. */
    private record Install(Set<String> files, String section) {}

    PipCheck(
            PipSession session,
            PipSettings settings,
            RequirementsFileSet before,
            RequirementsFileSet after,
            PythonConflictExplainer conflicts,
            PythonConflictExplainer earlierConflicts) {
        this.session = session;
        this.settings = settings;
        this.before = before;
        this.after = after;
        this.conflicts = conflicts;
        this.earlierConflicts = earlierConflicts;
    }

    /** {@code changedOnly} leaves out what the plan does not touch. */
    Resolution run(boolean changedOnly) {
        Map<List<String>, List<Install>> byIndexes = after.installs().stream()
                .flatMap(this::withSections)
                .filter(install -> !isLocked(install))
                .filter(install -> !changedOnly
                        || !lines(before, List.of(install), Set.of()).equals(lines(after, List.of(install), Set.of())))
                .collect(Collectors.groupingBy(
                        install -> settings.lines(first(install)), LinkedHashMap::new, Collectors.toList()));
        List<ResolutionConflict> found = new ArrayList<>();
        for (List<Install> installs : byIndexes.values()) {
            // What resolves all at once also resolves part by part, and that takes one run.
            if (installs.size() == 1 || failure(after, installs, Set.of()).isPresent()) {
                installs.stream()
                        .flatMap(install -> check(install).stream())
                        .limit(1)
                        .forEach(found::add);
            }
            installs.forEach(this::noteAddresses);
        }
        return found.isEmpty() ? new Resolution(Map.of(), List.copyOf(notes)) : Resolution.refused(found);
    }

    private Stream<Install> withSections(Set<String> files) {
        List<String> sections = after.pyproject().filter(project -> files.equals(Set.of(project.path()))).stream()
                .flatMap(project -> project.declarations().stream())
                .filter(declaration -> !declaration.isAlwaysInstalled())
                .map(DeclaredRequirement::section)
                .distinct()
                .toList();
        return (sections.isEmpty() ? Stream.of("") : sections.stream()).map(section -> new Install(files, section));
    }

    /** Whether one lockfile holds all of it, which has been resolved already. */
    private boolean isLocked(Install install) {
        return after.locks().stream().anyMatch(lock -> after.reach(lock.path()).containsAll(install.files()));
    }

    private static String first(Install install) {
        return install.files().iterator().next();
    }

    /** The packages of a fault that was there before are left out, so that it hides no new one. */
    private Optional<ResolutionConflict> check(Install install) {
        Set<String> leftOut = new TreeSet<>();
        Optional<ResolverFailure> failure = failure(after, List.of(install), leftOut);
        while (failure.isPresent()) {
            Optional<ResolutionConflict> earlier =
                    failure(before, List.of(install), leftOut).map(earlierConflicts::explain);
            if (earlier.isEmpty()) {
                return failure.map(conflicts::explain);
            }
            ResolutionConflict fault = earlier.get();
            List<String> named = install.files().stream()
                    .flatMap(path -> before.declarationsOf(path).stream())
                    .map(DeclaredRequirement::name)
                    .filter(name -> fault.suspects().contains(name) && !leftOut.contains(name))
                    .distinct()
                    .toList();
            // What moves stays in for as long as it can.
            List<String> unmoved =
                    named.stream().filter(name -> !conflicts.isMoved(name)).toList();
            List<String> dropped = unmoved.isEmpty() ? named : unmoved;
            boolean narrowed = leftOut.addAll(dropped);
            notes.add(first(install) + " did not resolve before the update either: " + fault.cause() + ". "
                    + (narrowed
                            ? "Not checked: " + UntrustedText.line(String.join(", ", dropped), 400)
                            : "It was not checked."));
            failure = narrowed ? failure(after, List.of(install), leftOut) : Optional.empty();
        }
        return Optional.empty();
    }

    private Optional<ResolverFailure> failure(RequirementsFileSet set, List<Install> installs, Set<String> leftOut) {
        Map<Boolean, List<String>> lines = lines(set, installs, leftOut);
        List<String> requirements = lines.getOrDefault(false, List.of());
        String file = first(installs.get(0));
        try {
            if (!requirements.isEmpty()) {
                session.resolve(
                        file,
                        Stream.concat(settings.lines(file).stream(), requirements.stream())
                                .toList(),
                        lines.getOrDefault(true, List.of()),
                        (name, version) -> Optional.of(List.of()));
            }
            return Optional.empty();
        } catch (ResolverFailure e) {
            return Optional.of(e);
        }
    }

    /** By whether they are only constraints. */
    private static Map<Boolean, List<String>> lines(
            RequirementsFileSet set, List<Install> installs, Set<String> leftOut) {
        Map<Boolean, Set<String>> lines = new HashMap<>();
        for (Install install : installs) {
            Set<String> installed = set.installedOf(install.files());
            Set<String> extras = set.extrasTakenBy(install.files());
            for (String path : install.files()) {
                boolean constraint = !installed.contains(path);
                set.declarationsOf(path).stream()
                        .filter(one -> one.isAlwaysInstalled()
                                || one.section().equals(install.section())
                                || one.extra().filter(extras::contains).isPresent())
                        .filter(one -> !leftOut.contains(one.name()))
                        .forEach(one -> lines.computeIfAbsent(constraint, unused -> new LinkedHashSet<>())
                                .add(one.line(constraint ? "" : one.extras(), one.text())));
            }
        }
        return lines.entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, entry -> List.copyOf(entry.getValue())));
    }

    private void noteAddresses(Install install) {
        install.files().stream()
                .flatMap(path -> after.file(path).stream())
                .filter(file -> file.addresses().stream()
                        .anyMatch(line -> !RequirementsFile.isOwnProject(line)
                                || after.pyproject().isEmpty()))
                .forEach(file -> notes.add("What " + file.path()
                        + " takes from a path or an address was not checked against the new versions."));
    }
}
