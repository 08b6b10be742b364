package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.version.SemVer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a refusal that says that some package has no version to take, and finds out who asks for it. */
final class MissingVersionParser {
    private static final String NAME = NpmFailureParser.NAME;
    private static final String VERSION = "(?<range>\\d[\\w.+-]*\\w)";
    static final String NO_SUCH_PACKAGE = "the registry does not have that package";
    private static final String NO_SUCH_VERSION = "the registry has no such version";

    /** What we say, and the forms in which the package managers say it. */
    private record Reason(String words, List<Pattern> forms) {
        Reason(String words, String... forms) {
            this(words, Arrays.stream(forms).map(Pattern::compile).toList());
        }
    }

    private static final List<Reason> REASONS = List.of(
            new Reason("pnpm's trustPolicy refuses that", "trust downgrade for \"" + NAME + "@" + VERSION),
            new Reason(
                    "no such version is older than the minimum age",
                    "Version " + VERSION + " \\(.*?\\) of " + NAME + " does not meet",
                    NAME + "@" + VERSION + " was published at",
                    NAME + "@npm:(?<range>.*?): All versions satisfying",
                    "No version matching \"(?<range>.*?)\" found for specifier \"" + NAME + "\" \\(blocked by",
                    "Version \"" + NAME + "@" + VERSION + "\" was published within"),
            new Reason(
                    NO_SUCH_PACKAGE,
                    "'" + NAME + "@(?<range>[^']*)' (?:could not be found|is not in)",
                    NAME + "(?<range>) is not in the npm registry",
                    "Couldn't find package \"" + NAME + "@?(?<range>[^\"]*)\"",
                    NAME + "@npm:(?<range>.*?): (?:Package not found|The remote server failed)",
                    "/" + NAME + "(?<range>): Not found",
                    "(?s) - 404\\n.*?error: " + NAME + "@(?<range>[^\\n]*) failed to resolve"),
            new Reason(
                    NO_SUCH_VERSION,
                    "(?m)No matching version found for " + NAME
                            + "@(?<range>.*?)(?: with a date| while| published by|\\.?$)",
                    "No versions available for " + NAME + "(?<range>)",
                    "Found: " + NAME + "@undefined(?<range>)",
                    "Couldn't find any versions for \"" + NAME + "\" that matches \"(?<range>[^\"]*)",
                    NAME + "@npm:(?<range>.*?): No candidates found",
                    "No version matching \"(?<range>.*?)\" found for specifier \"" + NAME));

    private final ResolutionJob job;
    private final String output;

    MissingVersionParser(ResolutionJob job, String output) {
        this.job = job;
        this.output = output;
    }

    Optional<ResolutionConflict> conflict() {
        return REASONS.stream()
                .flatMap(reason -> reason.forms().stream()
                        .map(form -> form.matcher(output))
                        .filter(Matcher::find)
                        .map(found -> conflict(found.group("name"), found.group("range"), words(reason))))
                .findFirst();
    }

    /** Under a cut-off, npm says the same of a version that is too young as of one that does not exist. */
    private String words(Reason reason) {
        return reason.words()
                + (reason.words().equals(NO_SUCH_VERSION) && job.cutOff().isPresent() ? " that is old enough" : "");
    }

    private ResolutionConflict conflict(String name, String range, String why) {
        if (job.isPin(name, range)) {
            return new ResolutionConflict(
                    job.project().manager() + " cannot take " + name + " " + range + ": " + why, Set.of(name));
        }
        Set<String> suspects = NpmFailureParser.parentsIn(output);
        if (suspects.isEmpty()) {
            suspects.addAll(
                    job.project().tree().bringing(locked -> locked.name().equals(name)));
        }
        Optional<SemVer> version = SemVer.parseLoose(range);
        List<DependencyTrace.Demand> demands = new DependencyTrace(job)
                .find(
                        spec -> spec.packageName().equals(name)
                                && (range.isEmpty()
                                        || spec.range().text().equals(range)
                                        || version.filter(spec::allows).isPresent()),
                        suspects);
        if (demands.isEmpty()) {
            suspects.add(name);
            return new ResolutionConflict((name + " " + range).strip() + " is needed, and " + why, suspects);
        }
        DependencyTrace.Demand first = demands.get(0);
        return new ResolutionConflict(
                NpmFailureParser.named(first.by(), Set.of(first.move())) + " needs " + name + " "
                        + first.spec().range().text() + ", and " + why,
                Stream.concat(Stream.of(name), demands.stream().map(DependencyTrace.Demand::move))
                        .collect(Collectors.toSet()));
    }
}
