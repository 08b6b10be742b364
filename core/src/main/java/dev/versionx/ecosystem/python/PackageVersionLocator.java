package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.ecosystem.cargo.CargoEcosystem;
import dev.versionx.files.FileSnapshot;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds where a package's version is defined: in pyproject.toml, or in the file that its build back end reads. */
record PackageVersionLocator(Pyproject manifest, FileSnapshot files) {
    static final String CRATE = "Cargo.toml";

    private static final Pattern ASSIGNMENT =
            Pattern.compile("(?m)^(\\w+) *(?::[^=\\n]*)?= *([\"'])v?(\\d[^\"'\\n]*)\\2");
    private static final Pattern ALONE = Pattern.compile("\\s*v?(\\d\\S*)\\s*");
    private static final Pattern USUAL_NAME = Pattern.compile("(?i)__version__|version");

    static boolean canBeAt(String path) {
        return Pyproject.isNamedAsOne(path)
                || FileSnapshot.fileName(path).matches("Cargo\\.toml|.*\\.py|(?i:version(\\.txt)?)");
    }

    /** The versions that such a file defines. */
    static List<VersionSpan> in(TextFile file) {
        if (file.name().endsWith(CRATE)) {
            return new CargoEcosystem().releasing().orElseThrow().spots(file);
        } else if (Pyproject.isNamedAsOne(file.name())) {
            TomlNode top = TomlNode.parse(file);
            return Stream.of(top.at("project", "version"), top.at("tool", "poetry", "version"))
                    .flatMap(node -> spot(node).stream())
                    .toList();
        } else if (file.name().endsWith(".py")) {
            return ASSIGNMENT
                    .matcher(file.text())
                    .results()
                    .map(match -> new VersionSpan(file.name(), "", match.group(1), match.start(3), match.group(3)))
                    .toList();
        }
        Matcher alone = ALONE.matcher(file.text());
        return alone.matches()
                ? List.of(new VersionSpan(file.name(), "", "version", alone.start(1), alone.group(1)))
                : List.of();
    }

    static Optional<VersionSpan> spot(TomlNode version) {
        return version.string()
                .map(text -> new VersionSpan(
                        version.file().name(), "", version.dottedPath(), version.offsetOf(0, text), text));
    }

    boolean isDynamic() {
        return manifest.dynamicFields().contains("version") || isFromTags();
    }

    /** The static version beside this plugin is only a placeholder. */
    private boolean isFromTags() {
        return tool("poetry-dynamic-versioning", "enable").isTrue();
    }

    /** Empty where tags give the version. A source that cannot be followed gives a text that is no version. */
    Optional<VersionSpan> spot() {
        if (isFromTags()) {
            return Optional.empty();
        }
        Optional<VersionSpan> written = in(manifest.root().file()).stream().findFirst();
        if (written.isPresent() || !isDynamic()) {
            return written;
        }
        String backEnd =
                manifest.root().at("build-system", "build-backend").string().orElse("");
        TomlNode setuptools = tool("setuptools", "dynamic", "version");
        Optional<String> attribute = setuptools.at("attr").string();
        List<String> paths = Stream.of(
                        tool("hatch", "version", "path"), tool("pdm", "version", "path"), setuptools.at("file"))
                .flatMap(node -> node.isArray() ? node.strings().stream() : node.string().stream())
                .toList();
        Optional<VersionSpan> found;
        if (!paths.isEmpty()) {
            found = first(paths.stream(), USUAL_NAME);
        } else if (attribute.isPresent()) {
            int dot = Math.max(0, attribute.get().lastIndexOf('.'));
            found = inModule(
                    attribute.get().substring(0, dot),
                    Pattern.compile(Pattern.quote(attribute.get().substring(dot + 1))));
        } else if (backEnd.startsWith("flit_core")) {
            found = inModule(
                    tool("flit", "module", "name")
                            .string()
                            .or(manifest::name)
                            .orElse("")
                            .replace('-', '_'),
                    USUAL_NAME);
        } else if (backEnd.equals("maturin")) {
            found = manifest.crates().stream().findFirst().flatMap(this::ofCrate);
        } else {
            return Optional.empty();
        }
        return found.or(() -> Optional.of(new VersionSpan(manifest.path(), "", "version", 0, "dynamic")));
    }

    private Optional<VersionSpan> inModule(String module, Pattern name) {
        String path = module.replace('.', '/');
        return first(
                Stream.concat(tool("setuptools", "package-dir", "").string().stream(), Stream.of(".", "src"))
                        .flatMap(top -> Stream.of(".py", "/__init__.py", "/_version.py", "/__about__.py", "/version.py")
                                .map(end -> top + "/" + path + end)),
                name);
    }

    private Optional<VersionSpan> first(Stream<String> paths, Pattern name) {
        return paths.map(path -> FileSnapshot.join(manifest.directory(), path))
                .filter(path -> FileSnapshot.isInside(path) && canBeAt(path) && files.exists(path))
                .flatMap(path -> files.read(path).stream())
                .flatMap(file -> in(file).stream())
                .filter(spot -> name.matcher(spot.name()).matches())
                .findFirst();
    }

    private Optional<VersionSpan> ofCrate(String directory) {
        CargoEcosystem cargo = new CargoEcosystem();
        FileSnapshot apart = new FileSnapshot(files.root());
        String path = FileSnapshot.join(directory, CRATE);
        return Optional.of(path).filter(apart::exists).flatMap(found -> cargo.open(apart, found)).stream()
                .flatMap(project -> cargo.releasing().orElseThrow().packages(project, apart).stream())
                .filter(crate -> crate.manifest().equals(path))
                .findFirst()
                .map(ReleasablePackage::version);
    }

    private TomlNode tool(String... keys) {
        return manifest.root().at("tool").at(keys);
    }
}
