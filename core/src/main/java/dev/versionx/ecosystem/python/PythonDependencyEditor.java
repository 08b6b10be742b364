package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.files.FileSnapshot;
import dev.versionx.text.AlphabeticalInsertion;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlEdit;
import dev.versionx.toml.TomlNode;
import dev.versionx.version.Version;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;

/** Adds entries to a pyproject.toml or a requirements file, and removes them. A compiled file follows its source. */
final class PythonDependencyEditor implements DependencyEditor {
    private static final String REQUIREMENTS = "requirements";
    private static final Pattern FOR_DEVELOPMENT =
            Pattern.compile("(?i)(^|[-_.])(dev|develop|development|tests?|testing|local)[-_.]");
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w.-]*(\\[[\\w.,-]+])?");

    private static List<DeclaredRequirement> declarations(TextFile manifest) {
        if (Pyproject.isNamedAsOne(manifest.name())) {
            Pyproject project = new Pyproject(manifest);
            return project.declarations().stream()
                    .filter(entry -> !isPoetry(section(entry))
                            || Optional.ofNullable(project.sources().get(entry.name()))
                                    .filter(source -> !source.isIndex())
                                    .isEmpty())
                    .toList();
        }
        RequirementsFile file = new RequirementsFile(manifest);
        return file.isCompiled() || isConstraints(manifest) ? List.of() : file.declarations();
    }

    private static boolean isConstraints(TextFile manifest) {
        return FileSnapshot.fileName(manifest.name()).toLowerCase(Locale.ROOT).contains("constraints");
    }

    /** Without the number that tells two entries of one name apart. */
    private static String section(DeclaredRequirement declaration) {
        return declaration.site().section().replaceFirst("\\[\\d+]$", "");
    }

    private static boolean isPoetry(String section) {
        return section.startsWith("tool.poetry.");
    }

    private static Entry entry(DeclaredRequirement declaration) {
        String extras = declaration.extras().replaceAll("[\\[\\]\\s]", "");
        return new Entry(
                section(declaration),
                declaration.site().name() + (extras.isEmpty() ? "" : "[" + extras + "]"),
                declaration.text());
    }

    @Override
    public List<Entry> entries(TextFile manifest) {
        return declarations(manifest).stream()
                .map(PythonDependencyEditor::entry)
                .toList();
    }

    @Override
    public Optional<String> section(TextFile manifest, boolean development) {
        if (!Pyproject.isNamedAsOne(manifest.name())) {
            boolean fits = !new RequirementsFile(manifest).isLock()
                    && !isConstraints(manifest)
                    && FOR_DEVELOPMENT
                                    .matcher(FileSnapshot.fileName(manifest.name()))
                                    .find()
                            == development;
            return Optional.of(REQUIREMENTS).filter(unused -> fits);
        }
        Pyproject project = new Pyproject(manifest);
        TomlNode root = project.root();
        if (development) {
            return Optional.of(Stream.of(
                            root.at("dependency-groups", "dev"),
                            project.uv().at("dev-dependencies"),
                            project.poetry().at("dev-dependencies"))
                    .filter(TomlNode::exists)
                    .map(TomlNode::dottedPath)
                    .findFirst()
                    .orElse(
                            project.poetry().exists()
                                    ? "tool.poetry.group.dev.dependencies"
                                    : "dependency-groups.dev"));
        } else if (!root.at("project", "dependencies").exists()
                && project.poetry().at("dependencies").exists()) {
            return Optional.of("tool.poetry.dependencies");
        }
        return root.at("project").exists()
                ? Optional.of("project.dependencies")
                        .filter(unused -> !project.dynamicFields().contains("dependencies"))
                : Optional.of("tool.poetry.dependencies")
                        .filter(unused -> project.poetry().exists());
    }

    @Override
    public String requirement(String section, String name, @Nullable Version version) {
        if (version == null) {
            return ">=0";
        }
        return (isPoetry(section) ? "^" : section.equals(REQUIREMENTS) ? "==" : ">=") + version;
    }

    @Override
    public Optional<String> add(TextFile manifest, Entry entry) {
        if (!NAME.matcher(entry.name()).matches() || !entry.requirement().matches("[\\w.+!*,<>=~^]*")) {
            return Optional.empty();
        } else if (isPoetry(entry.section())) {
            boolean taken =
                    new Pyproject(manifest).sources().containsKey(Pep508Requirement.normalize(entry.packageName()));
            return taken
                    ? Optional.empty()
                    : TomlEdit.put(manifest, entry.section(), entry.name(), entry.requirement());
        } else if (Pyproject.isNamedAsOne(manifest.name())) {
            return TomlEdit.insert(manifest, entry.section(), entry.name() + entry.requirement());
        }
        String text = manifest.text();
        List<RequirementsFile.Entry> present = new RequirementsFile(manifest).entries();
        int place = AlphabeticalInsertion.place(
                present.stream().map(RequirementsFile.Entry::name).toList(),
                Pep508Requirement.normalize(entry.packageName()));
        int at = place < present.size() ? present.get(place).start() : text.length();
        String lead = at == text.length() && !text.isEmpty() && !text.endsWith("\n") ? "\n" : "";
        return Optional.of(new Splice(at, at, lead + entry.name() + entry.requirement() + "\n").applyTo(text));
    }

    @Override
    public Optional<String> remove(TextFile manifest, Entry entry) {
        if (isPoetry(entry.section())) {
            return TomlEdit.removeKey(manifest, entry.section(), entry.name());
        }
        Optional<DeclaredRequirement> found = declarations(manifest).stream()
                .filter(each -> entry(each).equals(entry))
                .findFirst();
        if (Pyproject.isNamedAsOne(manifest.name())) {
            return found.flatMap(declaration -> {
                List<TomlNode> elements = new Pyproject(manifest)
                        .root()
                        .at(Toml.parseDottedKey(entry.section()).toArray(String[]::new))
                        .elements();
                long index = elements.stream()
                                .filter(element ->
                                        element.offset() < declaration.site().offset())
                                .count()
                        - 1;
                return TomlEdit.removeElement(manifest, entry.section(), (int) index);
            });
        }
        String text = manifest.text();
        return new RequirementsFile(manifest)
                .entries().stream()
                        .filter(line -> found.filter(declaration -> declaration
                                        .site()
                                        .equals(line.declaration().site()))
                                .isPresent())
                        .findFirst()
                        .map(line -> new Splice(
                                        line.start(),
                                        Math.min(
                                                text.length(),
                                                line.end() + line.comments().length() + 1),
                                        "")
                                .applyTo(text));
    }
}
