package dev.versionx.ecosystem.go;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A go.mod or a go.work, which share their syntax. */
record GoModFile(
        TextFile file,
        List<GoModStatement> statements,
        List<RequireDirective> requires,
        List<RequireDirective> excludes,
        List<ReplaceDirective> replaces) {
    static final String MODULE = "go.mod";
    static final String WORK = "go.work";

    private static final List<String> MODULE_VERBS = List.of(
            "module", "go", "toolchain", "godebug", "require", "exclude", "replace", "retract", "tool", "ignore");
    private static final List<String> WORK_VERBS = List.of("go", "toolchain", "godebug", "use", "replace");
    private static final Pattern DIRECTORY = Pattern.compile("\\.\\.?|(\\.\\.?|[A-Za-z]:)?[/\\\\].*");

    static GoModFile parse(TextFile file) {
        if (file.hasLoneReturns()) {
            throw file.errorAt(
                    file.text().indexOf('\n'), "lines end in a carriage return alone, and go needs LF or CRLF");
        }
        List<String> verbs = FileSnapshot.fileName(file.name()).equals(WORK) ? WORK_VERBS : MODULE_VERBS;
        GoModFile parsed =
                new GoModFile(file, GoModStatement.in(file), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (GoModStatement statement : parsed.statements) {
            if (!verbs.contains(statement.verb())) {
                throw file.errorAt(statement.start(), "there is no directive " + UntrustedText.quote(statement.verb()));
            }
            parsed.read(statement);
        }
        return parsed;
    }

    private void read(GoModStatement line) {
        List<String> values = line.values();
        switch (line.verb()) {
            case "require", "exclude" -> {
                expect(line, values.size() == 2, "a module and a version");
                (line.verb().equals("require") ? requires : excludes).add(module(line));
            }
            case "replace" -> {
                int arrow = values.indexOf("=>");
                int after = values.size() - arrow - 1;
                boolean local =
                        after == 1 && DIRECTORY.matcher(values.get(arrow + 1)).matches();
                expect(
                        line,
                        (arrow == 1 || arrow == 2) && (local || after == 2),
                        "a module, =>, and then a module with a version or a directory that starts with ./, ../ or /");
                replaces.add(new ReplaceDirective(
                        new ModulePath(values.get(0)),
                        arrow == 2 ? Optional.of(values.get(1)) : Optional.empty(),
                        local ? Optional.empty() : Optional.of(module(line)),
                        local ? Optional.of(values.get(arrow + 1)) : Optional.empty()));
            }
            case "go" ->
                expect(
                        line,
                        values.size() == 1
                                && GoLanguageVersion.parse(values.get(0)).isPresent(),
                        "a version such as 1.24.0");
            case "retract" -> expect(line, !values.isEmpty(), "a version or a range");
            default -> expect(line, values.size() == 1, "one value");
        }
    }

    private void expect(GoModStatement line, boolean holds, String what) {
        if (!holds) {
            throw file.errorAt(
                    line.start(),
                    line.verb() + " takes " + what + ", not " + UntrustedText.quote(String.join(" ", line.values())));
        }
    }

    /** The last two words of a line. */
    private RequireDirective module(GoModStatement line) {
        GoModStatement.Word name = line.words().get(line.words().size() - 2);
        GoModStatement.Word number = line.words().get(line.words().size() - 1);
        ModulePath path = new ModulePath(name.value());
        if (!path.isValid()) {
            throw file.errorAt(name.start(), UntrustedText.quote(name.value()) + " is not a module path");
        }
        ModuleVersion version = ModuleVersion.parse(number.value())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        file.errorAt(
                                        number.start(),
                                        UntrustedText.quote(number.value()) + " is not a version of the form v1.2.3")
                                .getMessage(),
                        "Fix " + file.name() + ". For a branch or a commit, go mod tidy writes the version."));
        if (line.verb().equals("require") && !path.allows(version)) {
            throw file.errorAt(number.start(), "the major of " + version + " does not fit the module path " + path);
        }
        return new RequireDirective(path, version.of(path), line);
    }

    String path() {
        return file.name();
    }

    String directory() {
        return FileSnapshot.parent(path());
    }

    /** Its go.sum or go.work.sum, which need not exist. */
    String sums() {
        return FileSnapshot.join(
                directory(), FileSnapshot.fileName(path()).equals(WORK) ? GoSumFile.WORK : GoSumFile.MODULE);
    }

    ModulePath name() {
        return new ModulePath(values("module").stream()
                .findFirst()
                .orElseThrow(() -> file.errorAt(0, "there is no module directive")));
    }

    Optional<GoLanguageVersion> language() {
        return values("go").stream().findFirst().flatMap(GoLanguageVersion::parse);
    }

    /** The values of a directive that takes one. */
    List<String> values(String verb) {
        return statements.stream()
                .filter(line -> line.verb().equals(verb))
                .map(line -> line.values().get(0))
                .toList();
    }

    /** For each module, the line that counts: the highest, where it is required twice. */
    Map<ModulePath, RequireDirective> required() {
        return requires.stream()
                .collect(Collectors.toMap(
                        RequireDirective::path,
                        line -> line,
                        (a, b) -> b.version().isAfter(a.version()) ? b : a,
                        LinkedHashMap::new));
    }

    /** A replacement of just this version wins over one of all. */
    Optional<ReplaceDirective> replacement(ModulePath module, Version version) {
        return replaces.stream()
                .filter(replace -> replace.holdsFor(module, version))
                .max(Comparator.comparing(replace -> replace.version().isPresent()));
    }

    /** A directory that this file names, relative to the workspace unless it is absolute. */
    String locate(String written) {
        return FileSnapshot.join(directory(), written.replace('\\', '/'));
    }

    /** Every directive, so that a plan's list of changes hides nothing that its patch does to the file. */
    Set<LockedPackage> entries() {
        return statements.stream()
                .map(line -> line.verb().equals("require")
                        ? new LockedPackage(line.values().get(0), line.values().get(1))
                        : new LockedPackage(line.verb() + " directive", String.join(" ", line.values())))
                .collect(Collectors.toSet());
    }
}
