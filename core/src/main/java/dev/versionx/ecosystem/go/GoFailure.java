package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A run of go that failed. It tells a clash of versions from a failure that no version would fix. */
final class GoFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The network, credentials, checksums, the disk, a missing program, and the project's own go directive. */
    private static final Pattern NOT_ABOUT_VERSIONS = Pattern.compile(
            ": (?:40[1378]|429|5\\d\\d)\\b|dial tcp|\\bGet \"|i/o timeout|connection re|unexpected EOF|x509:|tls:|proxyconnect"
                    + "|terminal prompts disabled|could not read Username|Could not resolve host|unable to access"
                    + "|Authentication failed|[Pp]ermission denied|GOPROXY=off|GOVCS disallows|reading file://"
                    + "|SECURITY ERROR|verifying (?:module|go\\.mod)|no space left|executable file not found"
                    + "|go\\.(?:mod|work)(?: file)? requires go >=");

    private static final Pattern WORD = Pattern.compile("[\\w~][\\w.~+/-]*[\\w~]");

    private record Form(Pattern pattern, Function<MatchResult, String> cause) {
        Form(String pattern, Function<MatchResult, String> cause) {
            this(Pattern.compile(pattern), cause);
        }
    }

    private static final List<Form> FORMS = List.of(
            new Form(
                    "module declares its path as: (\\S+)\\s+but was required as: (\\S+)",
                    found -> found.group(2) + " has changed its path to " + found.group(1)),
            new Form(
                    "ambiguous import: found package (\\S+) in multiple modules:\\s+(\\S+ \\S+).*\\s+(\\S+ \\S+)",
                    found -> "the package " + found.group(1) + " would be in both " + found.group(2) + " and "
                            + found.group(3)),
            new Form(
                    "module (\\S+)@\\S+ found \\(.*\\), but does not contain package (\\S+)",
                    found -> "the package " + found.group(2) + " is imported, and " + found.group(1)
                            + " no longer has it"),
            new Form(
                    "(?:cannot find module providing|no required module provides) package ([^\\s:;]+)",
                    found -> "the package " + found.group(1) + " is imported, and no module has it"),
            new Form(
                    "(\\S+)@(\\S+) requires go >= (\\S+) \\(running go ([^\\s;)]+)",
                    found -> found.group(1) + " " + found.group(2) + " needs go " + found.group(3) + ", and go "
                            + found.group(4) + " is installed"),
            new Form(
                    "(\\S+)@(v[^\\s:]+): .*(?:404 Not Found|410 Gone|unknown revision|invalid version)",
                    found -> found.group(1) + " " + found.group(2) + " is required, and cannot be found"));

    private final VersionxException failure;
    private final String output;
    private final boolean killed;
    private final transient GoModFile where;

    GoFailure(VersionxException failure, Command.Result result, GoModFile where) {
        super(failure);
        this.failure = failure;
        this.output = (result.stderr() + "\n" + result.stdout())
                .replaceAll("(?m)^go: (?:downloading|finding module for|found|warning:) .*\n", "");
        this.killed = result.wasKilled();
        this.where = where;
    }

    /** The error in go's own words. */
    VersionxException failure() {
        return failure;
    }

    boolean isAboutVersions() {
        return !killed && !NOT_ABOUT_VERSIONS.matcher(output).find();
    }

    /** The module that go ran in, or for a go.work its first. */
    GoModFile module(GoModuleLayout layout) {
        return layout.work().filter(where::equals).isPresent()
                ? layout.members().get(0)
                : where;
    }

    /**
     * The suspects are the modules that go names, and those that require them at their selected versions. Go prints no
     * graph while a go.mod cannot be loaded, so then {@code requirers} tells who asks for the versions that it names.
     */
    ResolutionConflict conflict(
            GoModFile asked, ModuleGraph graph, Function<Predicate<LockedPackage>, Set<String>> requirers) {
        Optional<String> cause = FORMS.stream()
                .flatMap(form ->
                        form.pattern().matcher(output).results().limit(1).map(form.cause()))
                .findFirst();
        if (cause.isEmpty()) {
            // The first line of the error is ours, and the rest is go's, with the scratch copy's paths taken out.
            String said = String.valueOf(failure.getMessage())
                    .lines()
                    .skip(1)
                    .limit(5)
                    .map(line -> line.replaceFirst("^> (?:go: )?", ""))
                    .collect(Collectors.joining(" "));
            return new ResolutionConflict("go says: " + UntrustedText.line(said, 400), Set.of());
        }
        Set<ModulePath> required = new HashSet<>(asked.required().keySet());
        graph.selected().keySet().forEach(name -> required.add(new ModulePath(name)));
        Set<String> suspects = new TreeSet<>();
        if (graph.selected().isEmpty()) {
            suspects.addAll(requirers.apply(module -> output.contains(module.name() + "@" + module.version())));
        }
        WORD.matcher(output)
                .results()
                .map(MatchResult::group)
                .distinct()
                .flatMap(word -> GoModuleLayout.provider(required, word).stream())
                .map(ModulePath::text)
                .forEach(name -> {
                    suspects.add(name);
                    graph.selected(name).ifPresent(module -> suspects.addAll(graph.leadingTo(module)));
                });
        return new ResolutionConflict(UntrustedText.line(cause.get(), 400), suspects);
    }
}
