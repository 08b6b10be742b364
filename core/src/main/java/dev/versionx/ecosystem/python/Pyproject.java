package dev.versionx.ecosystem.python;

import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.Dependency;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What one pyproject.toml declares, in the standard tables and in those of uv and Poetry. */
final class Pyproject {
    static final String NAME = "pyproject.toml";

    private static final Set<String> NEEDED_TO_RESOLVE =
            Set.of("version", "dependencies", "optional-dependencies", "requires-python");

    private final TomlNode root;
    private final RequirementSites sites = new RequirementSites();
    private final List<DeclaredRequirement> declarations = new ArrayList<>();
    private final Map<String, Source> sources = new TreeMap<>();

    /**
     * Where a package comes from, if not from the usual indexes.
     *
     * @param value an index's name, a path relative to the workspace, or an address
     */
    record Source(Kind kind, String value) {
        enum Kind {
            INDEX,
            /** One of several, by platform or extra. */
            VARYING,
            WORKSPACE,
            PATH,
            ADDRESS
        }

        boolean isIndex() {
            return kind == Kind.INDEX || kind == Kind.VARYING;
        }
    }

    enum Tool {
        UV,
        POETRY,
        PIP
    }

    static boolean isNamedAsOne(String path) {
        return FileSnapshot.fileName(path).equals(NAME);
    }

    Pyproject(TextFile file) {
        root = TomlNode.parse(file);
        readList(root.at("project", "dependencies"));
        root.at("project", "optional-dependencies").entries().forEach(this::readList);
        root.at("dependency-groups").entries().forEach(this::readList);
        readList(uv().at("dev-dependencies"));
        readPoetryTable(poetry().at("dependencies"));
        readPoetryTable(poetry().at("dev-dependencies"));
        poetry().at("group").entries().forEach(group -> readPoetryTable(group.at("dependencies")));
        uv().at("sources").entries().forEach(this::readUvSource);
    }

    TomlNode root() {
        return root;
    }

    TomlNode uv() {
        return root.at("tool", "uv");
    }

    TomlNode poetry() {
        return root.at("tool", "poetry");
    }

    String path() {
        return root.file().name();
    }

    String directory() {
        return FileSnapshot.parent(path());
    }

    Optional<String> name() {
        return root.at("project", "name").string().or(poetry().at("name")::string);
    }

    Optional<String> version() {
        return root.at("project", "version").string().or(poetry().at("version")::string);
    }

    /** Whether it holds more than other tools' settings. */
    boolean isProject() {
        return Stream.of(
                        root.at("project"),
                        root.at("dependency-groups"),
                        poetry(),
                        uv().at("workspace"),
                        uv().at("dev-dependencies"))
                .anyMatch(TomlNode::exists);
    }

    /** Its lockfile decides, and without one its tables do. */
    Tool tool(FileSnapshot files) {
        Predicate<String> beside = name -> files.exists(FileSnapshot.join(directory(), name));
        if (beside.test(PythonLockfile.UV) && (root.at("project").exists() || !poetry().exists())) {
            return Tool.UV;
        } else if (beside.test(PythonLockfile.POETRY) || poetry().exists()) {
            return Tool.POETRY;
        }
        return uv().exists() || beside.test("uv.toml") ? Tool.UV : Tool.PIP;
    }

    /** Those with a source of their own are among them. */
    List<DeclaredRequirement> declarations() {
        return declarations;
    }

    /** By normalised name. */
    Map<String, Source> sources() {
        return sources;
    }

    List<VersionSpecifier> pythons() {
        return Stream.of(
                        specifier(root.at("project", "requires-python"), VersionSpecifier.Syntax.STANDARD),
                        specifier(poetry().at("dependencies", "python"), VersionSpecifier.Syntax.POETRY))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The fields that a resolver needs and that only the build back end can give. */
    List<String> dynamicFields() {
        return root.at("project", "dynamic").strings().stream()
                .filter(NEEDED_TO_RESOLVE::contains)
                .toList();
    }

    /** The directory of the crate that its wheel wraps. */
    List<String> crates() {
        Stream<TomlNode> paths = Stream.concat(
                Stream.of(root.at("tool", "maturin", "manifest-path")),
                Stream.of("ext-modules", "bins")
                        .flatMap(key -> root.at("tool", "setuptools-rust", key).elements().stream())
                        .map(module -> module.at("path")));
        List<String> named = paths.flatMap(path -> path.string().stream())
                .map(path -> FileSnapshot.parent(FileSnapshot.join(directory(), path)))
                .toList();
        boolean wraps = root.at("tool", "setuptools-rust").exists()
                || root.at("build-system", "build-backend").string().orElse("").equals("maturin");
        return named.isEmpty() && wraps ? List.of(directory()) : named;
    }

    /** The Pythons that the dependency group of this section asks for. */
    VersionSpecifier pythonOf(String section) {
        return uv().at("dependency-groups").entries().stream()
                .filter(group -> section.replaceFirst("\\[\\d+]$", "").equals("dependency-groups." + group.key()))
                .flatMap(group -> specifier(group.at("requires-python"), VersionSpecifier.Syntax.STANDARD).stream())
                .findFirst()
                .orElse(VersionSpecifier.ANY);
    }

    /** The requirements in a list under {@code [tool.uv]}, such as its constraints. */
    List<DeclaredRequirement> uvList(String key) {
        return uv().at(key).elements().stream()
                .filter(TomlNode::isString)
                .map(Pyproject::parse)
                .map(parsed -> DeclaredRequirement.of(new Dependency.Site(path(), key, parsed.name(), 0), parsed))
                .toList();
    }

    private void readList(TomlNode list) {
        for (TomlNode element : list.elements()) {
            if (element.at("include-group").exists()) {
                continue;
            }
            Pep508Requirement parsed = parse(element);
            if (parsed.address() != null) {
                sources.put(Pep508Requirement.normalize(parsed.name()), addressed(parsed.address()));
            } else {
                declarations.add(DeclaredRequirement.of(
                        site(
                                list,
                                parsed.name(),
                                element.offsetOf(parsed.at(), parsed.specifier().text())),
                        parsed));
            }
        }
    }

    private static Pep508Requirement parse(TomlNode element) {
        String text = element.string().orElse("");
        return Pep508Requirement.parse(text)
                .orElseThrow(() -> element.file()
                        .errorAt(
                                element.offset(),
                                UntrustedText.quote(text) + " in " + element.dottedPath()
                                        + " is not a valid requirement"));
    }

    private Source addressed(String address) {
        String path = address.replaceFirst("^(file:/*)?(\\$\\{PROJECT_ROOT}|\\{root:uri})/?", "./")
                .replaceFirst("^file:(//)?", "");
        return path.matches("[\\w+]+://.*|git@.*")
                ? new Source(Source.Kind.ADDRESS, address)
                : new Source(Source.Kind.PATH, FileSnapshot.join(directory(), path));
    }

    private void readPoetryTable(TomlNode table) {
        for (TomlNode entry : table.entries()) {
            if (entry.key().equalsIgnoreCase("python")) {
                continue;
            }
            for (TomlNode choice : entry.isArray() ? entry.elements() : List.of(entry)) {
                Optional<Source> source = source(choice, "source");
                source.ifPresent(found -> sources.put(Pep508Requirement.normalize(entry.key()), found));
                TomlNode version = choice.isTable() ? choice.at("version") : choice;
                String marker = choice.at("markers").string().orElse("");
                specifier(version, VersionSpecifier.Syntax.POETRY)
                        .ifPresent(specifier -> declarations.add(new DeclaredRequirement(
                                site(table, entry.key(), version.offsetOf(0, specifier.text())),
                                specifier,
                                Pep508Requirement.bracketed(choice.at("extras").strings()),
                                Pep508Requirement.allOf(
                                        marker,
                                        choice.at("platform")
                                                .string()
                                                .map(platform -> "sys_platform == '" + platform + "'")
                                                .orElse("")),
                                specifier(choice.at("python"), VersionSpecifier.Syntax.POETRY)
                                        .orElseGet(() -> RequiresPython.inMarker(marker)),
                                source.map(Source::value).orElse(null),
                                DeclaredRequirement.Limits.NONE)));
            }
        }
    }

    private void readUvSource(TomlNode entry) {
        List<TomlNode> choices = entry.isArray() ? entry.elements() : List.of(entry);
        for (TomlNode choice : choices) {
            boolean varies = choices.size() > 1 || choice.at("marker").exists();
            source(choice, "index")
                    .map(found -> varies && found.kind() == Source.Kind.INDEX
                            ? new Source(Source.Kind.VARYING, found.value())
                            : found)
                    .ifPresent(found -> sources.merge(
                            Pep508Requirement.normalize(entry.key()),
                            found,
                            (earlier, later) -> later.kind() == Source.Kind.VARYING ? earlier : later));
        }
    }

    private Optional<Source> source(TomlNode table, String indexKey) {
        if (table.at("workspace").isTrue()) {
            return Optional.of(new Source(Source.Kind.WORKSPACE, ""));
        }
        return first(table, "git", "url")
                .map(address -> new Source(Source.Kind.ADDRESS, address))
                .or(() -> first(table, "path", "file", "workspace")
                        .map(path -> new Source(Source.Kind.PATH, FileSnapshot.join(directory(), path))))
                .or(() -> first(table, indexKey).map(name -> new Source(Source.Kind.INDEX, name)));
    }

    private static Optional<String> first(TomlNode table, String... keys) {
        return Arrays.stream(keys)
                .map(table::at)
                .filter(TomlNode::isString)
                .findFirst()
                .flatMap(TomlNode::string);
    }

    private Dependency.Site site(TomlNode section, String name, int offset) {
        return sites.next(path(), section.dottedPath(), name, offset);
    }

    private static Optional<VersionSpecifier> specifier(TomlNode node, VersionSpecifier.Syntax syntax) {
        return node.string()
                .map(text -> VersionSpecifier.parse(text, syntax)
                        .orElseThrow(() -> node.error(UntrustedText.quote(text) + " in " + node.dottedPath()
                                + " is not a valid version range")));
    }
}
