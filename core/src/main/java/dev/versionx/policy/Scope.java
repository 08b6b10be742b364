package dev.versionx.policy;

import dev.versionx.json.OmitEmpty;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The packages and members to which a rule or a waiver is limited. An empty list is no limit. */
public record Scope(
        @OmitEmpty List<String> packages, @OmitEmpty List<String> members) {
    /** False for a name with a version attached, in any ecosystem's spelling. No package would ever match it. */
    static boolean isName(String pattern) {
        return pattern.strip().matches("@?[^@:<>=^,\\s]+(:[^@:<>=^,\\s]+)?");
    }

    /** Throws {@link IllegalArgumentException} for a package that is no name. */
    void validate() {
        packages.stream().filter(name -> !isName(name)).findFirst().ifPresent(name -> {
            throw new IllegalArgumentException(
                    "packages takes one name in each entry, with no version, and has " + UntrustedText.quote(name));
        });
    }

    /** A rule holds for whatever touches its scope. */
    boolean touches(RuleSubject subject, Path base) {
        return (packages.isEmpty() || subject.names().stream().anyMatch(this::has))
                && (members.isEmpty() || subject.places().stream().anyMatch(place -> has(place, base)));
    }

    /** A waiver lifts only what lies wholly inside its own. */
    boolean covers(RuleSubject subject, Path base) {
        return touches(subject, base)
                && (packages.isEmpty() || subject.names().stream().allMatch(this::has))
                && (members.isEmpty() || subject.places().stream().allMatch(place -> has(place, base)));
    }

    private boolean has(RuleSubject.Name name) {
        return packages.stream().anyMatch(name::matches);
    }

    private boolean has(RuleSubject.Place place, Path base) {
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
