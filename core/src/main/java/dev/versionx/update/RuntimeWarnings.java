package dev.versionx.update;

import dev.versionx.host.Context;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.registry.RuntimeConstraint;
import dev.versionx.runtime.pin.Active;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import dev.versionx.workspace.OpenProject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Warns of new versions that need a newer runtime than the repository pins. */
final class RuntimeWarnings {
    private static final Pattern DIGITS = Pattern.compile("\\d+(\\.\\d+)*");

    private RuntimeWarnings() {}

    /** One line for each pin. */
    static List<String> of(Context context, Solution solution) {
        Map<String, List<Active>> pinsByProject = new HashMap<>();
        Map<String, Set<String>> byPin = new TreeMap<>();
        for (UpdateCandidate candidate : solution.moved()) {
            OpenProject open = candidate.slot().projects().get(0);
            List<Active> pins = pinsByProject.computeIfAbsent(open.manifest(), unused -> pins(context, open));
            if (pins.isEmpty() || solution.position(candidate) == 0) {
                continue;
            }
            Version version = candidate.version(solution.position(candidate));
            runtime(candidate, version)
                    .ifPresent(needed -> pins.stream()
                            .filter(active -> active.pin().tool().equals(needed.tool()))
                            .findFirst()
                            .filter(active -> digits(active)
                                    .filter(needed.allows().negate())
                                    .isPresent())
                            .ifPresent(active -> byPin.computeIfAbsent(
                                            describe(open, active), unused -> new TreeSet<>())
                                    .add(candidate.slot().name() + " " + version + " needs " + needed.range())));
        }
        return byPin.entrySet().stream()
                .map(entry ->
                        UntrustedText.line(entry.getKey() + ", but " + String.join("; ", entry.getValue()), 1500) + ".")
                .toList();
    }

    private static Optional<RuntimeConstraint> runtime(UpdateCandidate candidate, Version version) {
        return candidate.ask(0, version, ReleaseListing::runtime).flatMap(found -> found);
    }

    private static List<Active> pins(Context context, OpenProject open) {
        return Toolset.forManagers(context, open.directory()).active().stream()
                .filter(active -> active.pin().file() != null
                        && active.pin().file().startsWith(open.files().root()))
                .toList();
    }

    private static String describe(OpenProject open, Active active) {
        return open.files()
                        .root()
                        .relativize(Objects.requireNonNull(active.pin().file())) + " pins "
                + active.pin().tool() + " " + active.pin().requested();
    }

    /** From the pin itself, so that the plan is the same whatever is installed here. */
    private static Optional<String> digits(Active active) {
        Matcher digits = DIGITS.matcher(active.pin().requested());
        return active.pin().requested().matches("([a-z]+-|v)?\\d[\\w.+-]*") && digits.find()
                ? Optional.of(digits.group())
                : Optional.empty();
    }
}
