package dev.versionx.policy;

import dev.versionx.json.OmitEmpty;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The packages and members to which a rule or a waiver is limited. An empty list is no limit. */
public record Scope(
        @OmitEmpty List<String> packages, @OmitEmpty List<String> members) {
    /** A rule holds for whatever touches its scope. */
    boolean touches(Subject subject, Path base) {
        return (packages.isEmpty() || subject.names().stream().anyMatch(this::has))
                && (members.isEmpty() || subject.places().stream().anyMatch(place -> has(place, base)));
    }

    /** A waiver lifts only what lies wholly inside its own. */
    boolean covers(Subject subject, Path base) {
        return touches(subject, base)
                && (packages.isEmpty() || subject.names().stream().allMatch(this::has))
                && (members.isEmpty() || subject.places().stream().allMatch(place -> has(place, base)));
    }

    private boolean has(Subject.Name name) {
        return packages.stream().anyMatch(name::matches);
    }

    private boolean has(Subject.Place place, Path base) {
        return members.stream().anyMatch(pattern -> place.matches(pattern, base));
    }

    @Override
    public String toString() {
        List<String> limits = new ArrayList<>();
        if (!packages.isEmpty()) {
            limits.add("packages " + String.join(", ", packages));
        }
        if (!members.isEmpty()) {
            limits.add("members " + String.join(", ", members));
        }
        return limits.isEmpty() ? "everything" : String.join(" in ", limits);
    }
}
