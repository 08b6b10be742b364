package dev.versionx.ecosystem.go;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Command;
import dev.versionx.http.Http;
import dev.versionx.json.Json;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * What go says of one version of a module.
 *
 * @param tagged every tagged version of the module, where they were asked for
 * @param time of its commit, which is the only date that a proxy gives
 * @param statements those of its go.mod
 */
record GoModuleInfo(
        ModulePath path,
        ModuleVersion version,
        List<ModuleVersion> tagged,
        Optional<Instant> time,
        Optional<String> origin,
        List<GoModStatement> statements) {
    private static final Pattern DEPRECATION = Pattern.compile("(?s)(?:^|\n\n)Deprecated: *(.*?)(?:$|\n\n)");
    private static final Pattern ABSENT = Pattern.compile(": (404 Not Found|410 Gone)|no matching versions for query");
    private static final Pattern FORGE =
            Pattern.compile("((?:github\\.com|bitbucket\\.org|codeberg\\.org)/[^/]+/[^/]+).*");

    /** The version whose go.mod speaks for the whole module, even if it retracts itself. */
    static GoModuleInfo latest(Command go, ModulePath path) {
        return ask(go.with("list", "-m", "-json", "-versions", "-retracted").operands(path + "@latest"), path);
    }

    static GoModuleInfo at(Command go, ModulePath path, Version version) {
        return ask(go.with("list", "-m", "-json").operands(path + "@" + version), path);
    }

    /** The dates of those versions that go can tell the date of, in one run. */
    static Map<LockedPackage, Instant> times(Command go, Collection<LockedPackage> modules) {
        if (modules.isEmpty()) {
            return Map.of();
        }
        return go.with("list", "-m", "-e", "-f", "{{if .Time}}{{.Path}} {{.Version}} {{.Time.Unix}}{{end}}")
                .operands(modules.stream()
                        .map(module -> module.name() + "@" + module.version())
                        .toList())
                .run()
                .stdout()
                .lines()
                .filter(line -> line.matches("\\S+ \\S+ [1-9]\\d{0,11}"))
                .map(line -> line.split(" ", 3))
                .collect(Collectors.toMap(
                        words -> new LockedPackage(words[0], words[1]),
                        words -> Instant.ofEpochSecond(Long.parseLong(words[2])),
                        (first, second) -> first));
    }

    private static GoModuleInfo ask(Command go, ModulePath path) {
        Command.Result result;
        try {
            result = go.run();
        } catch (VersionxException e) {
            throw e.getCause() instanceof TimeoutException ? failure(path, e.getMessage()) : e;
        }
        if (!result.succeeded()) {
            VersionxException failure = failure(path, "go says:\n" + UntrustedText.block(result.stderr()));
            // Go reports the gravest of its proxies' answers, so this one means that none has the module.
            throw ABSENT.matcher(result.stderr()).find()
                    ? new Http.Absent(failure.getMessage(), failure.hint())
                    : failure;
        }
        JsonNode answer = Json.parse(result.stdout());
        String number = answer.path("Version").asString("");
        ModuleVersion version = ModuleVersion.parse(number)
                .orElseThrow(() -> failure(path, UntrustedText.quote(number) + " is not a version"));
        // Go leaves this out, and gives no reason, where it could not download or verify the file.
        TextFile manifest = answer.path("GoMod")
                .stringValueOpt()
                .flatMap(file -> FileSnapshot.load(Path.of(file), path + "@" + version + "/go.mod"))
                .orElseThrow(() -> failure(
                        path,
                        "go could not get the go.mod of " + version + ". See why with: go mod download " + path + "@"
                                + version));
        return new GoModuleInfo(
                path,
                version,
                answer.path("Versions")
                        .valueStream()
                        .flatMap(tag -> ModuleVersion.parse(tag.asString()).stream())
                        .toList(),
                answer.path("Time")
                        .stringValueOpt()
                        .map(time -> OffsetDateTime.parse(time).toInstant())
                        .filter(Instant.EPOCH::isBefore),
                answer.path("Origin").path("URL").stringValueOpt(),
                GoModStatement.in(manifest));
    }

    private static VersionxException failure(ModulePath path, String reason) {
        return new VersionxException(
                ErrorCode.NETWORK,
                "Cannot look up " + path + ": " + reason,
                "Check the module's path, and GOPROXY, GOPRIVATE and GOAUTH in go env. Or leave it out with [update] ignore.");
    }

    private Stream<GoModStatement> all(String verb) {
        return statements.stream()
                .filter(line -> line.verb().equals(verb) && !line.words().isEmpty());
    }

    Optional<GoLanguageVersion> language() {
        return all("go")
                .findFirst()
                .flatMap(line -> GoLanguageVersion.parse(line.values().get(0)));
    }

    List<RequireDirective> requires() {
        return all("require")
                .filter(line -> line.words().size() == 2)
                .flatMap(line -> ModuleVersion.parse(line.values().get(1)).stream()
                        .map(minimum -> new RequireDirective(
                                new ModulePath(line.values().get(0)), minimum, line)))
                .toList();
    }

    /** The path that its go.mod declares, where a module has moved. */
    Optional<String> otherPath() {
        return all("module")
                .findFirst()
                .map(line -> line.values().get(0))
                .filter(declared -> !declared.equals(path.text()));
    }

    Optional<String> deprecation() {
        return all("module")
                .findFirst()
                .map(line -> DEPRECATION.matcher(line.comments()))
                .filter(Matcher::find)
                .map(found -> found.group(1));
    }

    /** Why this go.mod retracts a version. */
    Optional<String> retraction(Version other) {
        return all("retract")
                .filter(line -> {
                    List<ModuleVersion> ends = line.values().stream()
                            .flatMap(word -> ModuleVersion.parse(word).stream())
                            .toList();
                    return !ends.isEmpty() && !ends.get(0).isAfter(other) && !other.isAfter(ends.get(ends.size() - 1));
                })
                .findFirst()
                .map(line -> line.comments().isEmpty() ? "retracted" : "retracted: " + line.comments());
    }

    /** A module's path is an address, which on a forge is a page only as far as the repository. */
    String link() {
        return origin.filter(address -> address.startsWith("https://"))
                .orElseGet(() -> "https://" + FORGE.matcher(path.text()).replaceFirst("$1"));
    }
}
