package dev.versionx.ecosystem.cargo;

import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.VersionConstraint;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads why cargo would not resolve, and tells a clash of versions from a failure that no version would fix. */
final class CargoFailureParser {
    /** The network, credentials, git, the toolchain, the disk, and files that cargo cannot read. */
    private static final Pattern NOT_ABOUT_VERSIONS = Pattern.compile(
            "(?m)^error: (?:failed to (?:get|load|download|parse|read|write|create|open|acquire|query|update|fetch|run|execute)"
                    + "|could not|unable to|no token|token rejected|authenticated|checksum|process didn't|rustup|.{0,40}toolchain"
                    + "|the lock file|current package believes|no such command|unexpected argument|invalid)"
                    + "|offline mode|--offline");

    private static final String PACKAGE = "package `([\\w-]+) v([^ `]+)( \\([^`]*)?`";
    private static final Pattern ANY_PACKAGE = Pattern.compile(PACKAGE);
    private static final Pattern REQUIRED_BY = Pattern.compile("required by " + PACKAGE);
    private static final Pattern CONTESTED = Pattern.compile("failed to select a version for `([\\w-]+)`");
    private static final Pattern ASKED = Pattern.compile("versions that meet the requirements `([^`]*)`");
    private static final Pattern RIVAL = Pattern.compile("(?m)^ *(?:previously selected )?package `([\\w-]+) v[^`]*`\\n"
            + " *\\.\\.\\. which satisfies (?:\\w+ )?dependency `[\\w-]+(?: = \"([^\"]*)\")?`[^`]*" + PACKAGE);
    private static final Pattern LINKS = Pattern.compile("links to the native library `([^`]*)`");
    private static final Pattern FEATURE =
            Pattern.compile("depends on `[\\w-]+`,? with features?:? `([^`]*)` but `([\\w-]+)` does not have");
    private static final Pattern UNMET = Pattern.compile("for the requirement `([\\w-]+) = \"([^\"]*)\"`");
    private static final Pattern UNKNOWN =
            Pattern.compile("no matching package (?:named|found\\s+searched package name:) `([\\w-]+)`");

    /** One package's requirement on a crate. */
    private record Demand(String by, boolean local, String crate, String range) {
        /** {@code first} is the group of the package's name. A path or an address follows the version of all but a registry's. */
        static Demand of(MatchResult found, int first, String crate, String range) {
            boolean local =
                    Objects.requireNonNullElse(found.group(first + 2), "").startsWith(" (/");
            return new Demand(found.group(first) + (local ? "" : " " + found.group(first + 1)), local, crate, range);
        }

        @Override
        public String toString() {
            return by + " needs " + (crate + " " + range).strip();
        }
    }

    private final String output;
    private final Set<String> pins;
    private final Set<String> suspects = new TreeSet<>();

    private CargoFailureParser(String output, Set<String> pins) {
        this.output = output;
        this.pins = pins;
        ANY_PACKAGE
                .matcher(output)
                .results()
                .filter(found -> !Demand.of(found, 1, "", "").local())
                .forEach(found -> suspects.add(found.group(1)));
    }

    /** {@code pins} are the requirements that were written only for this run, each as {@code name =1.2.3}. */
    static Optional<ResolutionConflict> in(Command.Result result, ScratchCopy scratch, Set<String> pins) {
        String output = scratch.withWorkspacePaths(result.stderr());
        Matcher error = Pattern.compile("(?m)^error: ").matcher(output);
        if (result.wasKilled()
                || !error.find()
                || NOT_ABOUT_VERSIONS.matcher(output.substring(error.start())).find()) {
            return Optional.empty();
        }
        return Optional.of(new CargoFailureParser(output.substring(error.end()), pins).conflict());
    }

    /** The crates that cargo found no version of, or that stood in the way of one. */
    static Set<String> contested(Command.Result result) {
        return List.of(CONTESTED, UNMET, RIVAL).stream()
                .flatMap(pattern -> pattern.matcher(result.stderr()).results())
                .map(found -> found.group(1))
                .collect(Collectors.toSet());
    }

    private ResolutionConflict conflict() {
        return first(REQUIRED_BY)
                .flatMap(by -> first(FEATURE)
                        .map(found -> missingFeature(by, found))
                        .or(() -> first(CONTESTED).map(found -> clash(by, found.group(1))))
                        .or(() -> first(UNMET).map(found -> unmet(Demand.of(by, 1, found.group(1), found.group(2)))))
                        .or(() -> first(UNKNOWN).map(found -> unmet(Demand.of(by, 1, found.group(1), "")))))
                .orElseGet(() -> new ResolutionConflict(
                        "cargo says: "
                                + UntrustedText.line(
                                        output.lines()
                                                .filter(line -> !line.isBlank() && !line.contains("which satisfies"))
                                                .limit(4)
                                                .collect(Collectors.joining(" ")),
                                        400),
                        Set.of()));
    }

    private ResolutionConflict missingFeature(MatchResult by, MatchResult feature) {
        String crate = feature.group(2);
        suspects.add(crate);
        return new ResolutionConflict(
                Demand.of(by, 1, "the feature " + UntrustedText.quote(feature.group(1)) + " of " + crate, "")
                        + ", which that version does not have",
                suspects);
    }

    private ResolutionConflict unmet(Demand demand) {
        suspects.add(demand.crate());
        String why = output.contains("is yanked") ? "yanked" : "not in the registry";
        return new ResolutionConflict(
                isOurs(demand)
                        ? "cargo finds that " + demand.crate() + " "
                                + demand.range().substring(1) + " is " + why
                        : UntrustedText.line(demand + ", which is " + why, 400),
                suspects);
    }

    private ResolutionConflict clash(MatchResult by, String crate) {
        suspects.add(crate);
        List<Demand> all = new ArrayList<>();
        all.add(Demand.of(
                by, 1, crate, first(ASKED).map(found -> found.group(1)).orElse("")));
        RIVAL.matcher(output)
                .results()
                .forEach(found ->
                        all.add(Demand.of(found, 3, found.group(1), Objects.requireNonNullElse(found.group(2), ""))));
        List<Demand> theirs =
                all.stream().filter(demand -> !isOurs(demand)).distinct().toList();
        String cause = theirs.isEmpty()
                ? "the workspace can have only one version of " + crate + " there"
                : theirs.stream().map(Demand::toString).collect(Collectors.joining(", but "));
        Optional<String> library = first(LINKS).map(found -> found.group(1));
        // A constraint is known only where it is a move of the contested crate itself that breaks it.
        Optional<VersionConstraint> broken = theirs.stream()
                .filter(demand -> theirs.size() == 1
                        && all.stream()
                                .anyMatch(
                                        other -> isOurs(other) && other.crate().equals(demand.crate())))
                .findFirst()
                .flatMap(demand -> CargoRequirement.parse(demand.range())
                        .map(range -> new VersionConstraint(demand.crate(), range.text(), range::allows)));
        return new ResolutionConflict(
                UntrustedText.line(
                        cause
                                + library.map(name -> ", and only one crate may link to " + name)
                                        .orElse(""),
                        400),
                suspects,
                broken.orElse(null));
    }

    private boolean isOurs(Demand demand) {
        return demand.local() && pins.contains(demand.crate() + " " + demand.range());
    }

    private Optional<MatchResult> first(Pattern pattern) {
        return pattern.matcher(output).results().findFirst();
    }
}
