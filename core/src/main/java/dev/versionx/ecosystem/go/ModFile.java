package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.ecosystem.Version;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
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
record ModFile(
        TextFile file,
        List<Statement> statements,
        List<Require> requires,
        List<Require> excludes,
        List<Replace> replaces) {
    static final String MODULE = "go.mod";
    static final String WORK = "go.work";

    private static final List<String> MODULE_VERBS = List.of(
            "module", "go", "toolchain", "godebug", "require", "exclude", "replace", "retract", "tool", "ignore");
    private static final List<String> WORK_VERBS = List.of("go", "toolchain", "godebug", "use", "replace");
    private static final Pattern DIRECTORY = Pattern.compile("\\.\\.?|(\\.\\.?|[A-Za-z]:)?[/\\\\].*");

    static ModFile parse(TextFile file) {
        if (file.hasLoneReturns()) {
            throw file.errorAt(
                    file.text().indexOf('\n'), "lines end in a carriage return alone, and go needs LF or CRLF");
        }
        List<String> verbs = Snapshot.fileName(file.name()).equals(WORK) ? WORK_VERBS : MODULE_VERBS;
        ModFile parsed = new ModFile(file, Statement.in(file), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (Statement statement : parsed.statements) {
            if (!verbs.contains(statement.verb())) {
                throw file.errorAt(statement.start(), "there is no directive " + Untrusted.quote(statement.verb()));
            }
            parsed.read(statement);
        }
        return parsed;
    }

    private void read(Statement line) {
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
                replaces.add(new Replace(
                        new ModulePath(values.get(0)),
                        arrow == 2 ? Optional.of(values.get(1)) : Optional.empty(),
                        local ? Optional.empty() : Optional.of(module(line)),
                        local ? Optional.of(values.get(arrow + 1)) : Optional.empty()));
            }
            case "go" ->
                expect(
                        line,
                        values.size() == 1
                                && LanguageVersion.parse(values.get(0)).isPresent(),
                        "a version such as 1.24.0");
            case "retract" -> expect(line, !values.isEmpty(), "a version or a range");
            default -> expect(line, values.size() == 1, "one value");
        }
    }

    private void expect(Statement line, boolean holds, String what) {
        if (!holds) {
            throw file.errorAt(
                    line.start(),
                    line.verb() + " takes " + what + ", not " + Untrusted.quote(String.join(" ", line.values())));
        }
    }

    /** The last two words of a line. */
    private Require module(Statement line) {
        Statement.Word name = line.words().get(line.words().size() - 2);
        Statement.Word number = line.words().get(line.words().size() - 1);
        ModulePath path = new ModulePath(name.value());
        if (!path.isValid()) {
            throw file.errorAt(name.start(), Untrusted.quote(name.value()) + " is not a module path");
        }
        ModuleVersion version = ModuleVersion.parse(number.value())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        file.errorAt(
                                        number.start(),
                                        Untrusted.quote(number.value()) + " is not a version of the form v1.2.3")
                                .getMessage(),
                        "Mend " + file.name() + ". For a branch or a commit, go mod tidy writes the version."));
        if (line.verb().equals("require") && !path.allows(version)) {
            throw file.errorAt(number.start(), "the major of " + version + " does not fit the module path " + path);
        }
        return new Require(path, version.of(path), line);
    }

    String path() {
        return file.name();
    }

    String directory() {
        return Snapshot.parent(path());
    }

    /** Its go.sum or go.work.sum, which need not exist. */
    String sums() {
        return Snapshot.join(directory(), Snapshot.fileName(path()).equals(WORK) ? Sums.WORK : Sums.MODULE);
    }

    ModulePath name() {
        return new ModulePath(values("module").stream()
                .findFirst()
                .orElseThrow(() -> file.errorAt(0, "there is no module directive")));
    }

    Optional<LanguageVersion> language() {
        return values("go").stream().findFirst().flatMap(LanguageVersion::parse);
    }

    /** The values of a directive that takes one. */
    List<String> values(String verb) {
        return statements.stream()
                .filter(line -> line.verb().equals(verb))
                .map(line -> line.values().get(0))
                .toList();
    }

    /** For each module, the line that counts: the highest, where it is required twice. */
    Map<ModulePath, Require> required() {
        return requires.stream()
                .collect(Collectors.toMap(
                        Require::path,
                        line -> line,
                        (a, b) -> b.version().isAfter(a.version()) ? b : a,
                        LinkedHashMap::new));
    }

    /** A replacement of just this version wins over one of all. */
    Optional<Replace> replacement(ModulePath module, Version version) {
        return replaces.stream()
                .filter(replace -> replace.holdsFor(module, version))
                .max(Comparator.comparing(replace -> replace.version().isPresent()));
    }

    /** A directory that this file names, relative to the workspace unless it is absolute. */
    String locate(String written) {
        return Snapshot.join(directory(), written.replace('\\', '/'));
    }

    /** Every directive, so that a plan's list of changes hides nothing that its patch does to the file. */
    Set<Locked> entries() {
        return statements.stream()
                .map(line -> line.verb().equals("require")
                        ? new Locked(line.values().get(0), line.values().get(1))
                        : new Locked(line.verb() + " directive", String.join(" ", line.values())))
                .collect(Collectors.toSet());
    }
}
